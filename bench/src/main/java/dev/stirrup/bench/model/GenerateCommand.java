package dev.stirrup.bench.model;

import dev.stirrup.matrix.io.MatrixFiles;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes a model problem, with a comment that gives its inertia and the command that made it. */
@Command(name = "generate", description = "Write a model problem, or an interior-point run on it.")
public final class GenerateCommand implements Callable<Integer> {
  enum Model {
    GRID2D("SIDE"),
    GRID3D("SIDE"),
    CONTROL2D("SIDE"),
    CONTROL3D("SIDE"),
    MESH("POINTS"),
    CONTROL_MESH("POINTS"),
    MPC("STATES INPUTS STEPS"),
    PORTFOLIO("ASSETS FACTORS");

    private final String sizes;

    Model(String sizes) {
      this.sizes = sizes;
    }
  }

  @Parameters(index = "0", paramLabel = "MODEL", description = "One of ${COMPLETION-CANDIDATES}.")
  Model model = Model.GRID2D;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "SIZE",
      description =
          "A grid's SIDE; a mesh's POINTS; STATES INPUTS STEPS for mpc; ASSETS FACTORS for portfolio.")
  int[] sizes = {};

  @Option(names = "--shift", description = "Taken off the diagonal of grid2d and grid3d.")
  double shift;

  @Option(
      names = "--seed",
      description = "For the random models and sequences. Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "NAME.mtx or NAME.mtx.gz; NAME.seq.gz for an interior-point run on the model.")
  Path file = Path.of("");

  @Override
  public Integer call() throws IOException {
    String name = model.name().toLowerCase(Locale.ROOT);
    if (sizes.length != model.sizes.split(" ", -1).length) {
      throw new IllegalArgumentException(name + " takes " + model.sizes);
    }
    if (shift != 0 && model != Model.GRID2D && model != Model.GRID3D) {
      throw new IllegalArgumentException("--shift is for grid2d and grid3d only");
    }
    ModelProblem problem =
        switch (model) {
          case GRID2D -> Grids.laplacian(2, sizes[0], shift);
          case GRID3D -> Grids.laplacian(3, sizes[0], shift);
          case CONTROL2D -> Grids.poissonControl(2, sizes[0]);
          case CONTROL3D -> Grids.poissonControl(3, sizes[0]);
          case MESH -> Meshes.laplacian(sizes[0], seed);
          case CONTROL_MESH -> Meshes.poissonControl(sizes[0], seed);
          case MPC -> QuadraticPrograms.predictiveControl(sizes[0], sizes[1], sizes[2], seed);
          case PORTFOLIO -> QuadraticPrograms.portfolio(sizes[0], sizes[1], seed);
        };
    String comment =
        "Model: %s; inertia (%d, %d, 0); from bench/run generate %s %s%s%s"
            .formatted(
                problem.description(),
                problem.positive(),
                problem.negative(),
                name,
                Arrays.stream(sizes).mapToObj(Integer::toString).collect(Collectors.joining(" ")),
                shift == 0 ? "" : " --shift " + shift,
                seed == 1 ? "" : " --seed " + seed);
    if (file.toString().endsWith(".seq.gz")) {
      InteriorPoint.run(problem, seed).write(file);
    } else {
      MatrixFiles.writeAtomically(
          file, out -> MatrixFiles.write(new Commented(out, comment), problem.matrix()));
    }
    System.out.println(comment);
    return 0;
  }

  /** Puts a comment after the first line that passes through. */
  private static final class Commented extends FilterOutputStream {
    private byte[] pending;

    Commented(OutputStream out, String comment) {
      super(out);
      pending = ("% " + comment + "\n").getBytes(StandardCharsets.US_ASCII);
    }

    @Override
    public void write(int character) throws IOException {
      out.write(character);
      if (character == '\n') {
        out.write(pending);
        pending = new byte[0];
      }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      if (pending.length > 0) {
        super.write(bytes, offset, length);
      } else {
        out.write(bytes, offset, length);
      }
    }
  }
}
