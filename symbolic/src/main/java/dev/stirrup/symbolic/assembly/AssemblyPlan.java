package dev.stirrup.symbolic.assembly;

import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.symbolic.ordering.OrderedPattern;
import dev.stirrup.symbolic.tree.Permutations;

/**
 * Everything about a factorization that follows from the pattern and its ordering.
 *
 * @param fronts the assembly tree
 * @param inverse the variable for each of the caller's indices
 * @param entries where the matrix's entries go
 * @param lists the rows of the fronts
 * @param tasks the cut of the tree
 * @param flatMaps the extend-add of tiny fronts
 * @param runs the runs of tiny fronts, for when nothing is delayed
 * @param copies the indices for the solves
 * @param sweeps the entries that the solves take in single loops
 * @param side which of two stacks takes each front's contribution: 0 for the roots of a task, and
 *     alternating below them, so that a front reads one stack while it writes the other
 * @param storedEntries the entries of L with padding, diagonal included
 * @param flops the sum of the squared column lengths, with padding
 * @param largestFront the most rows in a front
 */
public record AssemblyPlan(
    Fronts fronts,
    int[] inverse,
    FrontEntries entries,
    RowLists lists,
    Tasks tasks,
    FlatMaps flatMaps,
    FrontRuns runs,
    PrivateCopies copies,
    SweepList sweeps,
    byte[] side,
    long storedEntries,
    double flops,
    int largestFront) {

  /**
   * Plans for a symmetric pattern.
   *
   * @param nemin fronts that both have fewer pivots than this are merged whatever it costs
   * @param smallSubtree the work up to which a subtree stays in one task, or 0 to choose it
   * @param batchLeaves whether small sibling subtrees share a task
   */
  public static AssemblyPlan of(
      Csc lower, OrderedPattern ordered, int nemin, double smallSubtree, boolean batchLeaves) {
    Fronts fronts = Amalgamation.of(ordered, nemin);
    int[] inverse = Permutations.inverse(fronts.permutation());
    FrontEntries entries = FrontEntries.of(lower, fronts, inverse);
    RowLists lists = RowLists.of(fronts, entries);
    Tasks tasks = Tasks.of(fronts, smallSubtree, batchLeaves);
    byte[] side = new byte[fronts.count()];
    long stored = 0;
    double flops = 0;
    int largest = 0;
    for (int s = fronts.count() - 1; s >= 0; s--) {
      int parent = fronts.parent()[s];
      if (parent >= 0 && tasks.ofFront()[parent] == tasks.ofFront()[s]) {
        side[s] = (byte) (1 - side[parent]);
      }
      stored += CostModel.entries(fronts.rows()[s], fronts.pivots(s));
      flops += CostModel.flops(fronts.rows()[s], fronts.pivots(s));
      largest = Math.max(largest, fronts.rows()[s]);
    }
    FlatMaps maps = FlatMaps.of(fronts, lists, tasks);
    FrontRuns runs = FrontRunPlanner.compile(fronts, entries, maps, tasks, side);
    PrivateCopies copies = PrivateCopies.of(fronts, lists, tasks);
    return new AssemblyPlan(
        fronts,
        inverse,
        entries,
        lists,
        tasks,
        maps,
        runs,
        copies,
        SweepList.of(fronts, lists, runs, copies),
        side,
        stored,
        flops,
        largest);
  }

  /** Returns the plan for other entries that fit the same fronts. */
  public AssemblyPlan withEntries(FrontEntries other) {
    FrontRuns recompiled = FrontRunPlanner.compile(fronts, other, flatMaps, tasks, side);
    return new AssemblyPlan(
        fronts,
        inverse,
        other,
        lists,
        tasks,
        flatMaps,
        recompiled,
        copies,
        sweeps,
        side,
        storedEntries,
        flops,
        largestFront);
  }
}
