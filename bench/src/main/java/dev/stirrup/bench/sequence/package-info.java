/** Whole runs of an optimizer: one pattern, and values that move over many decades. */
@NullMarked
package dev.stirrup.bench.sequence;

import org.jspecify.annotations.NullMarked;
