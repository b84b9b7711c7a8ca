import com.sun.management.ThreadMXBean;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.FactorStatus;
import dev.stirrup.solve.Inertia;
import dev.stirrup.solve.Refinement;
import dev.stirrup.solve.Solver;
import dev.stirrup.solve.SolverOptions;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Locale;

/**
 * Model-predictive control of an inverted pendulum, θ'' = g·sin θ + u. Each tick linearizes about
 * the last plan, factors the new values of one KKT pattern, and applies the first torque. The loop
 * allocates nothing.
 */
public final class MpcLoop {
  private static final int HORIZON = 25;
  private static final int TICKS = 400;
  private static final double STEP = 0.02;
  private static final double GRAVITY = 9.81;

  /** A stage's unknowns: its torque, the state after it, and the multipliers of the dynamics. */
  private static final int TORQUE = 0;

  private static final int ANGLE = 1;
  private static final int SPEED = 2;
  private static final int ANGLE_LAW = 3;
  private static final int SPEED_LAW = 4;
  private static final int STAGE = 5;
  private static final int SIZE = STAGE * HORIZON;

  /** Ten entries in each stage, less the four that tie the first to a known state. */
  private static final int ENTRIES = 10 * HORIZON - 4;

  private static final Inertia CONVEX = new Inertia(3 * HORIZON, 2 * HORIZON, 0);

  private final int[] rows = new int[ENTRIES];
  private final int[] columns = new int[ENTRIES];
  private final double[] values = new double[ENTRIES];
  private final double[] b = new double[SIZE];
  private final double[] plan = new double[SIZE];
  private final Refinement refinement = new Refinement(2, 1e-15);
  private int written;
  private double angle = 1;
  private double speed;

  private MpcLoop() {}

  public static void main(String[] arguments) {
    new MpcLoop().run();
  }

  private void run() {
    // Strict mode returns a status where it would otherwise allocate.
    var options = SolverOptions.builder().strict(true).reserveDelays(16).build();
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (var solver = new Solver(options)) {
      linearize();
      solver.warmUp(
          SymmetricMatrix.fromTriplets(SIZE, rows, columns, values), Duration.ofSeconds(1));
      double worst = 0;
      int quiet = 0;
      for (int tick = 0; tick < TICKS; tick++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        tick(solver);
        quiet += threads.getCurrentThreadAllocatedBytes() == before ? 1 : 0;
        worst = Math.max(worst, refinement.backwardError());
      }
      System.out.printf(
          Locale.ROOT,
          "angle %.1e rad, backward error %.1e, %d of %d ticks without allocation%n",
          angle,
          worst,
          quiet,
          TICKS);
    }
  }

  private void tick(Solver solver) {
    linearize();
    FactorStatus status = solver.refactor(values, CONVEX);
    if (status != FactorStatus.SUCCESS) {
      throw new IllegalStateException("no plan: " + status);
    }
    solver.solve(b, plan, refinement);
    double acceleration = GRAVITY * Math.sin(angle) + plan[TORQUE];
    angle += STEP * speed;
    speed += STEP * acceleration;
  }

  /** Writes the weights and the linearized dynamics, always in the same order. */
  private void linearize() {
    written = 0;
    for (int at = 0; at < SIZE; at += STAGE) {
      put(at + TORQUE, at + TORQUE, 0.01);
      put(at + ANGLE, at + ANGLE, 20);
      put(at + SPEED, at + SPEED, 0.5);
      put(at + ANGLE_LAW, at + ANGLE, 1);
      put(at + SPEED_LAW, at + SPEED, 1);
      put(at + SPEED_LAW, at + TORQUE, -STEP);
      if (at == 0) {
        b[ANGLE_LAW] = angle + STEP * speed;
        b[SPEED_LAW] = speed + STEP * GRAVITY * Math.sin(angle);
      } else {
        // The last plan is a tick old, so its angle after this stage is now the one before it.
        double expected = plan[at + ANGLE];
        double slope = STEP * GRAVITY * Math.cos(expected);
        put(at + ANGLE_LAW, at - STAGE + ANGLE, -1);
        put(at + ANGLE_LAW, at - STAGE + SPEED, -STEP);
        put(at + SPEED_LAW, at - STAGE + ANGLE, -slope);
        put(at + SPEED_LAW, at - STAGE + SPEED, -1);
        b[at + SPEED_LAW] = STEP * GRAVITY * Math.sin(expected) - slope * expected;
      }
    }
  }

  private void put(int row, int column, double value) {
    rows[written] = row;
    columns[written] = column;
    values[written++] = value;
  }
}
