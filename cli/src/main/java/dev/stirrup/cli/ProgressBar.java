package dev.stirrup.cli;

import java.io.PrintStream;
import java.util.function.DoubleConsumer;

/** Shows the share of a factorization's flops that is done, on one line that it erases again. */
final class ProgressBar implements DoubleConsumer, AutoCloseable {
  private static final int WIDTH = 40;

  private final PrintStream terminal;
  private int shownPercent = -1;
  private int shownLength;
  private boolean closed;

  ProgressBar(PrintStream terminal) {
    this.terminal = terminal;
  }

  @Override
  public void accept(double share) {
    int percent = Math.clamp((long) (100 * share), 0, 100);
    if (closed || percent == shownPercent) {
      return;
    }
    int filled = WIDTH * percent / 100;
    String bar =
        "factoring [" + "#".repeat(filled) + " ".repeat(WIDTH - filled) + "] " + percent + "%";
    terminal.print("\r" + bar);
    terminal.flush();
    shownPercent = percent;
    shownLength = bar.length();
  }

  /** Erases the bar for good. */
  @Override
  public void close() {
    if (!closed && shownLength > 0) {
      terminal.print("\r" + " ".repeat(shownLength) + "\r");
      terminal.flush();
    }
    closed = true;
  }
}
