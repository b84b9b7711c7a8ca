package dev.stirrup.symbolic.dissection;

/** Chooses the separator of one piece among those from level sets and from coarsening. */
final class Bisection {
  private static final int ROOTS = 2;
  private static final int TRIES = 3;
  private static final int BIG = 5000;
  private static final int TRUST = 2;

  private final LevelSets levelSets;
  private final Multilevel multilevel;
  private final Refinement refinement;
  private final Separator best = new Separator();
  private final Separator candidate = new Separator();
  private int lead;

  Bisection(Context context) {
    FiducciaMattheyses moves = new FiducciaMattheyses(context);
    refinement = moves::refine;
    levelSets = new LevelSets(context);
    multilevel = new Multilevel(context, moves, refinement);
  }

  /** Returns by how many bisections level sets lead coarsening, the last one included. */
  int lead() {
    return lead;
  }

  /** Returns a separator of a connected graph, valid until the next call. */
  Separator separate(Level graph, int earlierLead) {
    lead = earlierLead;
    double levelCost = Double.POSITIVE_INFINITY;
    if (lead > -TRUST) {
      levelSets.begin(graph);
      for (int k = 0; k < ROOTS; k++) {
        levelSets.next(graph, candidate);
        refinement.refine(graph, candidate);
        if (candidate.cost() < levelCost) {
          levelCost = candidate.cost();
          best.copy(candidate, graph.n());
        }
      }
      if (lead >= TRUST && best.isBalanced()) {
        return best;
      }
    }
    Separator coarsened = multilevel.separate(graph, graph.n() > BIG ? TRIES : 1);
    boolean levelsWon = levelCost <= coarsened.cost();
    lead += levelsWon ? 1 : -1;
    return levelsWon ? best : coarsened;
  }
}
