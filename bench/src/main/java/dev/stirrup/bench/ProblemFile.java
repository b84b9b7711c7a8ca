package dev.stirrup.bench;

import dev.stirrup.bench.peer.Problem;
import dev.stirrup.matrix.internal.Csc;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Carries an assembled problem to another process. Reading runs none of the library's code, which
 * therefore stays cold.
 */
public final class ProblemFile {
  private static final int BUFFER_BYTES = 1 << 16;

  private ProblemFile() {}

  /** Writes the problem and closes the stream. */
  public static void write(Problem problem, OutputStream to) throws IOException {
    try (var out = new ObjectOutputStream(new BufferedOutputStream(to, BUFFER_BYTES))) {
      out.writeObject(problem.pattern().start());
      out.writeObject(problem.pattern().row());
      out.writeObject(problem.values());
      out.writeObject(problem.rightHandSides());
    }
  }

  /** Reads what {@link #write} wrote. */
  public static Problem read(Path file) throws IOException {
    try (var bytes = new BufferedInputStream(Files.newInputStream(file), BUFFER_BYTES);
        var in = new ObjectInputStream(bytes)) {
      int[] start = (int[]) in.readObject();
      var pattern = new Csc(start.length - 1, start.length - 1, start, (int[]) in.readObject());
      return new Problem(pattern, (double[][]) in.readObject(), (double[][]) in.readObject());
    } catch (ClassNotFoundException e) {
      throw new IOException(file + " holds no problem", e);
    }
  }
}
