/** Tables, charts and the description of the machine. */
@NullMarked
package dev.stirrup.bench.report;

import org.jspecify.annotations.NullMarked;
