/** JMH benchmarks of the dense kernels beside OpenBLAS. */
@NullMarked
package dev.stirrup.bench.kernel;

import org.jspecify.annotations.NullMarked;
