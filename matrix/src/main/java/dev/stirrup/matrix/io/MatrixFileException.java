package dev.stirrup.matrix.io;

import java.io.IOException;

/**
 * A file could not be read or written, or does not hold what was asked for.
 *
 * <p>The message is one line, {@code file:line: reason}, with control characters escaped.
 */
public final class MatrixFileException extends IOException {
  private static final long serialVersionUID = 1;

  /** The name of the file. */
  private final String file;

  /** The line, or 0. */
  private final long line;

  /** The cause in words. */
  private final String reason;

  MatrixFileException(String file, long line, String reason) {
    super(Messages.printable(file + (line > 0 ? ":" + line : "") + ": " + reason));
    this.file = file;
    this.line = line;
    this.reason = Messages.printable(reason);
  }

  /** {@return the file's name, not escaped; {@code archive(member)} for one in an archive} */
  public String file() {
    return file;
  }

  /** {@return the line, counted from 1, or 0 when the fault belongs to no line} */
  public long line() {
    return line;
  }

  /** {@return what is wrong, without the file and the line} */
  public String reason() {
    return reason;
  }
}
