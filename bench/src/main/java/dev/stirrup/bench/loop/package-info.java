/** What a control loop sees: tails, first calls, garbage and resident memory. */
@NullMarked
package dev.stirrup.bench.loop;

import org.jspecify.annotations.NullMarked;
