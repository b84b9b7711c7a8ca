/** Runs and compares orderings, keeping pairs together and held variables last. */
package dev.stirrup.symbolic.ordering;
