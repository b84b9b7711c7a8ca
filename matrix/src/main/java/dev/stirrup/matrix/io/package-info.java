/** Reads and writes matrix files. {@link dev.stirrup.matrix.io.MatrixFiles} is the way in. */
package dev.stirrup.matrix.io;
