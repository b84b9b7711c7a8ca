/**
 * From an ordering to everything that a multifrontal factorization can know in advance: the fronts,
 * their rows, where each entry is added, and the tasks that share the work. All of it is immutable.
 *
 * <p>A <em>variable</em> here is a position in the final ordering. A front is a packed lower
 * triangle whose rows ascend, its own pivots first.
 */
package dev.stirrup.symbolic.assembly;
