package dev.stirrup.bench.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A Markdown table whose first column is set left and whose others are set right. */
public final class Table {
  private final int width;
  private final List<String> lines = new ArrayList<>();

  /** Starts a table with these column headings. */
  public Table(List<String> headings) {
    width = headings.size();
    lines.add("| " + String.join(" | ", headings) + " |");
    lines.add("|---|" + "--:|".repeat(width - 1));
  }

  /** Starts a table with these column headings. */
  public Table(String... headings) {
    this(List.of(headings));
  }

  /** Adds a row; cells missing at its end stay empty. */
  public void add(List<String> cells) {
    var padded = new ArrayList<>(cells);
    padded.addAll(Collections.nCopies(width - cells.size(), ""));
    lines.add("| " + String.join(" | ", padded) + " |");
  }

  /** Adds a row; cells missing at its end stay empty. */
  public void add(String... cells) {
    add(List.of(cells));
  }

  /** Tells whether there are only headings. */
  public boolean isEmpty() {
    return lines.size() == 2;
  }

  @Override
  public String toString() {
    return String.join("\n", lines) + "\n";
  }
}
