package dev.stirrup.bench.lu;

import dev.stirrup.lu.LuStatus;
import dev.stirrup.lu.SparseLu;
import dev.stirrup.matrix.SparseMatrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method for the AC power flow of a MATPOWER case, in polar form from a flat start. The
 * unknowns are the angle of each bus but the reference, and the magnitude of each without a
 * generator.
 */
final class PowerFlow {
  /** The longest step in any unknown. The cases' dispatch is not a solved one. */
  private static final double LONGEST_STEP = 0.3;

  private static final int REFERENCE = 3;
  private static final int KNOWN = -1;

  private final List<Admittance> admittances = new ArrayList<>();
  private final Complex[] injection;
  private final double[] magnitude;
  private final double[] angle;

  /** The unknown, and the equation, for each bus's angle and magnitude. */
  private final int[] angleUnknown;

  private final int[] magnitudeUnknown;
  private int size;

  /** One term of the bus admittance matrix. */
  private record Admittance(int from, int to, Complex value) {}

  /** A Jacobian and the mismatch beside it. */
  record Step(SparseMatrix jacobian, double[] mismatch) {}

  PowerFlow(Path file) throws IOException {
    String text = Files.readString(file).replaceAll("%.*", "");
    double base = table(text, "baseMVA", ";").getFirst()[0];
    List<double[]> buses = table(text, "bus", "]");
    int count = buses.size();
    injection = new Complex[count];
    magnitude = new double[count];
    angle = new double[count];
    angleUnknown = new int[count];
    magnitudeUnknown = new int[count];
    Map<Double, Integer> index = new HashMap<>();
    double load = 0;
    for (double[] bus : buses) {
      int i = index.size();
      index.put(bus[0], i);
      injection[i] = new Complex(-bus[2], -bus[3]).divide(base);
      admittances.add(new Admittance(i, i, new Complex(bus[4], bus[5]).divide(base)));
      magnitude[i] = 1;
      load += bus[2];
    }
    List<double[]> running = table(text, "gen", "]").stream().filter(gen -> gen[7] > 0).toList();
    double capacity = running.stream().mapToDouble(gen -> gen[8]).sum();
    for (double[] generator : running) {
      int i = index.getOrDefault(generator[0], KNOWN);
      injection[i] = injection[i].add(generator[8] * load / capacity / base);
      magnitude[i] = generator[5];
      magnitudeUnknown[i] = KNOWN;
    }
    for (double[] branch : table(text, "branch", "]")) {
      if (branch[10] > 0) {
        connect(index.getOrDefault(branch[0], KNOWN), index.getOrDefault(branch[1], KNOWN), branch);
      }
    }
    for (int i = 0; i < count; i++) {
      boolean reference = buses.get(i)[1] == REFERENCE;
      angleUnknown[i] = reference ? KNOWN : size++;
      magnitudeUnknown[i] = reference || magnitudeUnknown[i] == KNOWN ? KNOWN : size++;
    }
  }

  /** Takes a number of steps, and returns the system of each. All have one pattern. */
  List<Step> iterate(int count) {
    List<Step> steps = new ArrayList<>();
    try (SparseLu lu = new SparseLu()) {
      while (steps.size() < count) {
        Step step = linearise(steps.isEmpty() ? null : steps.getFirst().jacobian());
        steps.add(step);
        if (lu.factor(step.jacobian()) != LuStatus.OK) {
          throw new IllegalStateException("the Jacobian is singular at step " + steps.size());
        }
        double[] change = step.mismatch().clone();
        lu.solve(change);
        double longest = Arrays.stream(change).map(Math::abs).max().orElse(0);
        double length = Math.min(1, LONGEST_STEP / longest);
        for (int i = 0; i < angle.length; i++) {
          angle[i] += angleUnknown[i] == KNOWN ? 0 : length * change[angleUnknown[i]];
          magnitude[i] += magnitudeUnknown[i] == KNOWN ? 0 : length * change[magnitudeUnknown[i]];
        }
      }
    }
    return steps;
  }

  private static List<double[]> table(String text, String name, String end) throws IOException {
    String opening = "mpc." + name + " =";
    int from = text.indexOf(opening);
    if (from < 0) {
      throw new IOException("the case has no mpc." + name);
    }
    String body = text.substring(from + opening.length(), text.indexOf(end, from));
    return Arrays.stream(body.replace("[", "").split(";", -1))
        .filter(row -> !row.isBlank())
        .map(row -> Arrays.stream(row.strip().split("\\s+")).mapToDouble(Double::parseDouble))
        .map(row -> row.toArray())
        .toList();
  }

  /** Adds the π model of a branch, with an ideal transformer at its first end. */
  private void connect(int from, int to, double[] branch) {
    Complex series = new Complex(branch[2], branch[3]).reciprocal();
    Complex own = series.add(new Complex(0, branch[4] / 2));
    double ratio = branch[8] == 0 ? 1 : branch[8];
    Complex tap = ComplexUtils.polar2Complex(ratio, Math.toRadians(branch[9]));
    admittances.add(new Admittance(from, from, own.divide(ratio * ratio)));
    admittances.add(new Admittance(from, to, series.negate().divide(tap.conjugate())));
    admittances.add(new Admittance(to, from, series.negate().divide(tap)));
    admittances.add(new Admittance(to, to, own));
  }

  /** Each term s = Vᵢ·conj(y·Vⱼ) has ∂s/∂θᵢ = i·s = -∂s/∂θⱼ and ∂s/∂|V| = s/|V| at either end. */
  private Step linearise(@Nullable SparseMatrix pattern) {
    List<double[]> entries = new ArrayList<>();
    double[] mismatch = new double[size];
    Complex[] balance = injection.clone();
    for (Admittance term : admittances) {
      int i = term.from();
      int j = term.to();
      Complex product = new Complex(0, angle[i] - angle[j]).exp();
      Complex power =
          term.value().conjugate().multiply(product).multiply(magnitude[i] * magnitude[j]);
      balance[i] = balance[i].subtract(power);
      add(entries, i, angleUnknown[i], power.multiply(Complex.I));
      add(entries, i, angleUnknown[j], power.multiply(Complex.I).negate());
      add(entries, i, magnitudeUnknown[i], power.divide(magnitude[i]));
      add(entries, i, magnitudeUnknown[j], power.divide(magnitude[j]));
    }
    for (int i = 0; i < balance.length; i++) {
      if (angleUnknown[i] != KNOWN) {
        mismatch[angleUnknown[i]] = balance[i].getReal();
      }
      if (magnitudeUnknown[i] != KNOWN) {
        mismatch[magnitudeUnknown[i]] = balance[i].getImaginary();
      }
    }
    double[] values = entries.stream().mapToDouble(entry -> entry[2]).toArray();
    if (pattern != null) {
      return new Step(pattern.withValues(values), mismatch);
    }
    int[] rows = entries.stream().mapToInt(entry -> (int) entry[0]).toArray();
    int[] columns = entries.stream().mapToInt(entry -> (int) entry[1]).toArray();
    return new Step(SparseMatrix.fromTriplets(size, size, rows, columns, values), mismatch);
  }

  private void add(List<double[]> entries, int bus, int unknown, Complex derivative) {
    if (unknown != KNOWN && angleUnknown[bus] != KNOWN) {
      entries.add(new double[] {angleUnknown[bus], unknown, derivative.getReal()});
    }
    if (unknown != KNOWN && magnitudeUnknown[bus] != KNOWN) {
      entries.add(new double[] {magnitudeUnknown[bus], unknown, derivative.getImaginary()});
    }
  }
}
