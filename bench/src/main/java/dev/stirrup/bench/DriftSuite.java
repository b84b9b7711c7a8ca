package dev.stirrup.bench;

import dev.stirrup.bench.Corpus.Case;
import dev.stirrup.bench.peer.Problem;
import dev.stirrup.bench.peer.StirrupContender;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import dev.stirrup.kernels.jit.KernelCompiler;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.matrix.internal.Csc;
import dev.stirrup.matrix.internal.MatrixAccess;
import dev.stirrup.solve.SolverOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** What a factorization costs once the diagonal has moved away from the analysed values. */
@Command(name = "drift", description = "The cost of values far from those that were analysed.")
final class DriftSuite implements Callable<Integer> {
  /** Each diagonal entry is multiplied by a random factor of up to 10 to the plus or minus this. */
  private static final int[] DECADES = {0, 1, 3};

  /** Matrices drawn for each of those sizes, and the least number of rounds. */
  private static final int DRAWS = 3;

  /** Small matrices are repeated for this long, so that their paths are compiled. */
  private static final long LEAST_NANOS = 700_000_000;

  @Mixin Corpus corpus = new Corpus();
  @Mixin Output output = new Output();
  @Mixin Certificates certificates = new Certificates();

  @Override
  public Integer call() throws IOException {
    SolverOptions options = SolverOptions.builder().threads(1).reanalyse(false).build();
    KernelCompiler.of(options.arithmetic()).await();
    Map<String, List<Double>> all = new LinkedHashMap<>();
    var table = new Table("group", "10^±1", "worst", "10^±3", "worst");
    var wrong = new Table("matrix", "failure");
    int failures = 0;
    for (String group : List.of("small", "medium", "large")) {
      List<Double> near = new ArrayList<>();
      List<Double> far = new ArrayList<>();
      for (Case matrix : corpus.selectIfAny(List.of(group))) {
        try {
          List<Double> nanos = measure(drifted(matrix.read()), options);
          all.put(matrix.name(), nanos);
          near.add(nanos.get(1) / nanos.get(0));
          far.add(nanos.get(2) / nanos.get(0));
        } catch (IllegalStateException e) {
          wrong.add(matrix.name(), String.valueOf(e.getMessage()));
          failures++;
        }
      }
      if (!near.isEmpty()) {
        table.add(
            group,
            Figures.ratio(Figures.geometricMean(near)),
            Figures.ratio(Figures.largest(near)),
            Figures.ratio(Figures.geometricMean(far)),
            Figures.ratio(Figures.largest(far)));
      }
    }
    var report = new SuiteReport("drift");
    report.section("Drift", "Factor time over that for the analysed values, on one thread.", table);
    report.section("Wrong answers", "These matrices are left out of the figures.", wrong);
    report.targets().atMost("wrong or unfinished runs of Stirrup", failures, 0);
    report.write(output.folder(), all);
    return failures == 0 ? 0 : 1;
  }

  /** Returns the median time for each of {@link #DECADES}, and checks every answer. */
  private List<Double> measure(Problem problem, SolverOptions options) throws IOException {
    List<Reference> references = certificates.of(problem);
    List<List<Double>> nanos = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    try (var solver = new StirrupContender(problem, options)) {
      solver.analyse();
      solver.factor(0);
      long begin = System.nanoTime();
      for (int round = 0; round < DRAWS || System.nanoTime() - begin < LEAST_NANOS; round++) {
        for (int k = 0; k < DECADES.length; k++) {
          int variant = k == 0 ? 0 : 1 + (k - 1) * DRAWS + round % DRAWS;
          long start = System.nanoTime();
          solver.factor(variant);
          nanos.get(k).add((double) (System.nanoTime() - start));
          solver.solve(variant, 0);
          references.get(variant).check(solver, problem, variant);
        }
      }
    }
    return nanos.stream().map(Figures::median).toList();
  }

  /** Returns the matrix, and then the draws for each of the later {@link #DECADES}. */
  private static Problem drifted(SymmetricMatrix a) {
    var random = new SplittableRandom(1);
    var variants = new ArrayList<double[]>();
    for (int decades : DECADES) {
      for (int draw = 0; draw < (decades == 0 ? 1 : DRAWS); draw++) {
        variants.add(drift(a, decades, random));
      }
    }
    return Problem.withVariants(MatrixAccess.pattern(a), variants.toArray(double[][]::new));
  }

  private static double[] drift(SymmetricMatrix a, int decades, SplittableRandom random) {
    Csc pattern = MatrixAccess.pattern(a);
    double[] values = MatrixAccess.values(a).clone();
    for (int j = 0; j < a.size(); j++) {
      int diagonal = pattern.find(j, j);
      if (diagonal >= 0) {
        values[diagonal] *= Math.pow(10, decades * random.nextDouble(-1, 1));
      }
    }
    return values;
  }
}
