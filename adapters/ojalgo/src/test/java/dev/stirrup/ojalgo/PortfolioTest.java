package dev.stirrup.ojalgo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.solve.SolverOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** Mean-variance portfolios, solved with ojAlgo's decompositions and with Stirrup's. */
class PortfolioTest {
  private static final int ASSETS = 48;
  private static final int SECTOR = 6;

  /** Between them the kinds reach each of the convex solver's methods and its fallbacks. */
  enum Kind {
    UNCONSTRAINED,
    LONG_SHORT,
    LONG_ONLY_DIRECT,
    LONG_ONLY_ITERATIVE,
    WITH_CASH,
    VALIDATED
  }

  @ParameterizedTest
  @EnumSource
  void theOptimumIsOjAlgos(Kind kind) {
    Optimisation.Result expected = model(kind).minimise();
    ExpressionsBasedModel model = model(kind);
    OjAlgoSolvers.configure(model.options);
    Optimisation.Result result = model.minimise();
    assertTrue(expected.getState().isOptimal(), expected.toString());
    assertEquals(expected.getState(), result.getState());
    assertEquals(expected.getValue(), result.getValue(), 1e-9);
    assertArrayEquals(expected.toRawCopy1D(), result.toRawCopy1D(), 1e-7);
  }

  /** The third share follows from the other two, which makes the Schur complement singular. */
  @Test
  void dependentConstraintsFailAsWithOjAlgos() {
    List<ExpressionsBasedModel> models = List.of(model(Kind.LONG_SHORT), model(Kind.LONG_SHORT));
    models.forEach(model -> share(model, SECTOR, ASSETS, 0.8));
    OjAlgoSolvers.configure(models.getLast().options);
    assertEquals(models.getFirst().minimise().getState(), models.getLast().minimise().getState());
  }

  @Test
  void theConvexSolverUsesWhatWasConfigured() {
    ExpressionsBasedModel model = model(Kind.LONG_SHORT);
    List<Double> progress = new ArrayList<>();
    OjAlgoSolvers.configure(
        model.options, SolverOptions.builder().threads(1).progress(progress::add).build());
    assertTrue(model.minimise().getState().isOptimal());
    assertFalse(progress.isEmpty());
  }

  private static ExpressionsBasedModel model(Kind kind) {
    Random random = new Random(5);
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    boolean bounded = kind != Kind.UNCONSTRAINED && kind != Kind.LONG_SHORT;
    for (int i = 0; i < ASSETS; i++) {
      Variable weight = model.addVariable().weight(-random.nextDouble(0.01, 0.1));
      if (bounded) {
        weight.lower(0).upper(0.1);
      }
    }
    double[] beta = random.doubles(ASSETS, 0.1, 0.4).toArray();
    Expression risk = model.addExpression("risk").weight(1);
    int risky = kind == Kind.WITH_CASH ? ASSETS - 1 : ASSETS;
    for (int i = 0; i < risky; i++) {
      for (int j = i - i % SECTOR; j < Math.min(risky, i - i % SECTOR + SECTOR); j++) {
        risk.set(i, j, beta[i] * beta[j] + (i == j ? 0.05 : 0));
      }
    }
    if (kind != Kind.UNCONSTRAINED) {
      share(model, 0, ASSETS, 1);
      share(model, 0, SECTOR, 0.2);
    }
    model.options.sparse = kind == Kind.LONG_ONLY_ITERATIVE;
    model.options.validate = kind == Kind.VALIDATED;
    return model;
  }

  private static void share(ExpressionsBasedModel model, int from, int to, double total) {
    Expression sum = model.addExpression().level(total);
    for (int i = from; i < to; i++) {
      sum.set(i, 1);
    }
  }
}
