package dev.stirrup.bench.model;

import static dev.stirrup.bench.model.QuadraticPrograms.portfolio;
import static dev.stirrup.bench.model.QuadraticPrograms.predictiveControl;

import dev.stirrup.matrix.io.MatrixFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes a corpus of model problems, on which the suites run as they do on the public one. */
@Command(name = "models", description = "Write a corpus of model problems and their sequences.")
public final class ModelsCommand implements Callable<Integer> {
  @Option(names = "--out", required = true, paramLabel = "DIR", description = "A new folder.")
  Path folder = Path.of("");

  private final StringBuilder reference =
      new StringBuilder("matrix\tn\tentries\tmin_positive\tmin_negative\n");

  @Override
  public Integer call() throws IOException {
    if (Files.exists(folder.resolve("reference.tsv"))) {
      throw new IllegalArgumentException(folder + " holds a corpus already");
    }
    sequence("mpc_4_2_10", predictiveControl(4, 2, 10, 1));
    sequence("mpc_12_4_20", predictiveControl(12, 4, 20, 1));
    sequence("mpc_8_3_600", predictiveControl(8, 3, 600, 1));
    sequence("portfolio_50_5", portfolio(50, 5, 1));
    sequence("portfolio_3000_30", portfolio(3000, 30, 1));
    sequence("obstacle2d_100", Grids.laplacian(2, 100, 0));
    sequence("control2d_80", Grids.poissonControl(2, 80));
    sequence("control3d_14", Grids.poissonControl(3, 14));
    sequence("obstacle_mesh_6000", Meshes.laplacian(6000, 1));
    sequence("control_mesh_2000", Meshes.poissonControl(2000, 1));
    matrix("small/mpc_4_2_10", predictiveControl(4, 2, 10, 1));
    matrix("small/mpc_12_4_20", predictiveControl(12, 4, 20, 1));
    matrix("small/portfolio_50_5", portfolio(50, 5, 1));
    matrix("small/portfolio_500_20", portfolio(500, 20, 1));
    matrix("medium/mpc_8_3_600", predictiveControl(8, 3, 600, 1));
    matrix("medium/control2d_80", Grids.poissonControl(2, 80));
    matrix("medium/mesh_6000", Meshes.laplacian(6000, 1));
    matrix("large/helmholtz3d_50", Grids.laplacian(3, 50, 0.5));
    matrix("large/control3d_32", Grids.poissonControl(3, 32));
    matrix("large/mesh_50000", Meshes.laplacian(50_000, 1));
    matrix("large/control_mesh_15000", Meshes.poissonControl(15_000, 1));
    Files.writeString(folder.resolve("reference.tsv"), reference);
    return 0;
  }

  private void sequence(String name, ModelProblem model) throws IOException {
    InteriorPoint.run(model, 1).write(place("sequences/" + name + ".seq.gz"));
  }

  private void matrix(String name, ModelProblem model) throws IOException {
    MatrixFiles.write(place(name + ".mtx.gz"), model.matrix());
    reference.append(
        "%s\t%s\t%s\t%s\t%s\n"
            .formatted(
                name,
                model.matrix().size(),
                model.matrix().entries(),
                model.positive(),
                model.negative()));
  }

  private Path place(String name) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.resolveSibling(""));
    System.out.println(file);
    return file;
  }
}
