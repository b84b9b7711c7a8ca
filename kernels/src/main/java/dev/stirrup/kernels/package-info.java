/** Dense kernels on bounds-checked off-heap matrices. */
package dev.stirrup.kernels;
