package dev.stirrup.bench.control;

import java.util.List;

/**
 * One measured case.
 *
 * @param name the input
 * @param figures the part's own columns
 * @param ratio the figure that has a target
 * @param bytes the heap bytes of Stirrup's warm cycles
 * @param right whether every answer that was checked was right
 */
record Row(String name, List<Double> figures, double ratio, long bytes, boolean right) {}
