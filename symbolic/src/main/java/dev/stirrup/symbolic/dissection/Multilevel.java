package dev.stirrup.symbolic.dissection;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds a separator by coarsening a graph, growing separators on the coarsest level and refining
 * the best of them on every level on the way back.
 */
final class Multilevel {
  /** Coarsening ends at this many vertices: fewer is faster, more leaves more to choose from. */
  private static final int COARSEST = 60;

  /** Coarsening also ends when a step keeps more than this share, which bounds its total work. */
  private static final double STALLED_SHARE = 0.85;

  /** Tries part ways at this fraction of the vertices: earlier is dearer and more varied. */
  private static final int FORK_RATIO = 16;

  /** Separators grown on the coarsest graph. */
  private static final int SEEDS = 3;

  private final Context context;
  private final FiducciaMattheyses moves;
  private final Refinement refinement;
  private final List<Coarsening> steps = new ArrayList<>();
  private final List<Level> levels = new ArrayList<>();
  private final Separator best = new Separator();
  private Separator current = new Separator();
  private Separator spare = new Separator();

  Multilevel(Context context, FiducciaMattheyses moves, Refinement refinement) {
    this.context = context;
    this.moves = moves;
    this.refinement = refinement;
  }

  /**
   * Returns a separator of a connected graph, valid until the next call. The tries share the finest
   * levels, where most of the cost is, so that together they cost about as much as those.
   */
  Separator separate(Level graph, int tries) {
    levels.add(graph);
    if (tries > 1) {
      coarsen(Math.max(COARSEST, graph.n() / FORK_RATIO));
    }
    int shared = levels.size() - 1;
    int n = levels.getLast().n();
    for (int k = 0; k < tries; k++) {
      coarsen(COARSEST);
      grow(levels.getLast());
      uncoarsen(shared);
      if (k == 0 || current.cost() < best.cost()) {
        best.copy(current, n);
      }
    }
    current.copy(best, n);
    uncoarsen(0);
    levels.clear();
    return current;
  }

  private void coarsen(int size) {
    for (Level fine = levels.getLast(); fine.n() > size; fine = levels.getLast()) {
      if (steps.size() < levels.size()) {
        steps.add(new Coarsening(context));
      }
      Level coarse = steps.get(levels.size() - 1).coarsen(fine);
      if (coarse.n() > STALLED_SHARE * fine.n()) {
        return;
      }
      levels.add(coarse);
    }
  }

  private void grow(Level graph) {
    for (int k = 0; k < SEEDS; k++) {
      moves.grow(graph, spare, context.random(graph.n()));
      if (k == 0 || spare.cost() < current.cost()) {
        swap();
      }
    }
  }

  private void uncoarsen(int depth) {
    while (levels.size() - 1 > depth) {
      levels.removeLast();
      Level fine = levels.getLast();
      spare.project(current, steps.get(levels.size() - 1).image(), fine.n());
      swap();
      refinement.refine(fine, current);
    }
  }

  private void swap() {
    Separator other = current;
    current = spare;
    spare = other;
  }
}
