/** Model problems of any size whose inertia is known. */
@NullMarked
package dev.stirrup.bench.model;

import org.jspecify.annotations.NullMarked;
