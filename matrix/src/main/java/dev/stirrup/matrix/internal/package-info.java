/** Raw views of matrices for the sibling modules. */
package dev.stirrup.matrix.internal;
