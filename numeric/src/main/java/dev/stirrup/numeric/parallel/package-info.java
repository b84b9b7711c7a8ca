/** Runs a tree of tasks, and loops within them, on the caller's thread and a ForkJoin pool. */
package dev.stirrup.numeric.parallel;
