package dev.stirrup.matrix.io;

import static dev.stirrup.matrix.io.Samples.assertMatrix;
import static dev.stirrup.matrix.io.Samples.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.DenseMatrix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class WritingTest {
  private static final DenseMatrix SMALL = DenseMatrix.fromRows(Samples.A);

  @TempDir Path folder;

  private List<String> names() throws IOException {
    try (var files = Files.list(folder)) {
      return files.map(path -> path.getFileName().toString()).sorted().toList();
    }
  }

  @Test
  void theNameDecidesOnCompression() throws IOException {
    for (String name : List.of("x.mtx", "x.mtx.gz")) {
      MatrixFiles.write(folder.resolve(name), SMALL);
      assertEquals(name.endsWith("gz") ? 0x1f : '%', Files.readAllBytes(folder.resolve(name))[0]);
      assertMatrix(Samples.A, MatrixFiles.readDense(folder.resolve(name)));
    }
    assertEquals(List.of("x.mtx", "x.mtx.gz"), names());
  }

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Path path = Files.writeString(folder.resolve("x"), "old");
    MatrixFiles.Content failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("disk full");
        };
    assertRefused(0, "disk full", () -> MatrixFiles.writeAtomically(path, failing));
    assertRefused(
        0, "disk full", () -> MatrixFiles.writeAtomically(folder.resolve("y.gz"), failing));
    assertEquals("old", Files.readString(path));
    assertEquals(List.of("x"), names());
  }

  @Test
  void badPathsAreNamed() {
    assertRefused(0, "is a folder", () -> MatrixFiles.write(folder, SMALL));
    assertRefused(0, "is a folder", () -> MatrixFiles.read(folder));
    assertRefused(0, "no such file", () -> MatrixFiles.write(folder.resolve("a/b"), SMALL));
    assertRefused(0, "no such file", () -> MatrixFiles.read(folder.resolve("a")));
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void linksAndPermissionsSurvive() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("real"));
    Path real = folder.resolve("real");
    MatrixFiles.write(link, DenseMatrix.of(1, 1, new double[1]));
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
    MatrixFiles.write(link, SMALL);
    assertTrue(Files.isSymbolicLink(link));
    assertMatrix(Samples.A, MatrixFiles.readDense(real));
    assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(real)));
    Path loop = Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop"));
    assertRefused(0, "loop", () -> MatrixFiles.write(loop, SMALL));
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aPipeIsWrittenToAndReadFrom() throws Exception {
    Path pipe = folder.resolve("pipe.gz");
    assertEquals(0, new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor());
    var reading = new FutureTask<>(() -> MatrixFiles.readDense(pipe));
    Thread.ofPlatform().daemon().start(reading);
    MatrixFiles.write(pipe, SMALL);
    assertFalse(Files.isRegularFile(pipe));
    assertMatrix(Samples.A, reading.get());
  }
}
