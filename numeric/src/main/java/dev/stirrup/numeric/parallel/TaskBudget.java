package dev.stirrup.numeric.parallel;

/**
 * Keeps tasks from running side by side when their memory would exceed a budget. A worker that is
 * held back shares the loops of the running tasks instead.
 *
 * @param taken the bytes that each task takes
 * @param returned the bytes that it gives back at its end, its children's among them
 * @param limit the bytes that may be out while more than one task runs
 */
public record TaskBudget(long[] taken, long[] returned, long limit) {}
