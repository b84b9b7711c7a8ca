package dev.stirrup.symbolic.pairing;

import dev.stirrup.matrix.scaling.SymmetricMatching;
import java.util.Arrays;

/**
 * Splits the cycles of a matching into pairs and single variables (Duff and Pralet 2005).
 *
 * <p>After scaling every entry along a cycle is near 1, so any two neighbours on it can be a pair.
 * Each cycle is cut at its largest diagonal entry, which is the one left alone if the length is
 * odd.
 */
final class MatchedPairs {
  private MatchedPairs() {}

  /**
   * Returns each variable's mate, or -1.
   *
   * @param diagonal the magnitudes on the scaled diagonal
   * @param weak a variable whose diagonal is below this gets a mate; the others may serve as one
   */
  static int[] of(SymmetricMatching matching, double[] diagonal, double weak) {
    int n = diagonal.length;
    int[] partner = new int[n];
    Arrays.fill(partner, -1);
    boolean[] visited = new boolean[n];
    for (int j = 0; j < n; j++) {
      if (visited[j] || matching.rowOf(j) < 0) {
        continue;
      }
      int strongest = j;
      for (int v = j; !visited[v]; v = matching.rowOf(v)) {
        visited[v] = true;
        if (diagonal[v] > diagonal[strongest]) {
          strongest = v;
        }
      }
      // The walk ends at the strongest, so only it can be left without a mate to follow it.
      for (int v = matching.rowOf(strongest); v != strongest; ) {
        int next = matching.rowOf(v);
        if (diagonal[v] < weak) {
          partner[v] = next;
          partner[next] = v;
          v = next == strongest ? next : matching.rowOf(next);
        } else {
          v = next;
        }
      }
    }
    return partner;
  }
}
