/**
 * Immutable matrices, and the options that say how a caller's arrays are to be read.
 *
 * <p>Every factory validates and copies its arguments, so the caller may reuse them at once.
 */
package dev.stirrup.matrix;
