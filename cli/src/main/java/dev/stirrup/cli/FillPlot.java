package dev.stirrup.cli;

import dev.stirrup.matrix.SparseMatrix;
import dev.stirrup.matrix.SymmetricMatrix;
import dev.stirrup.solve.Analysis;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * Draws A, P·A·Pᵀ and L side by side. It sets pixels itself and has no captions, so it needs no
 * display and no font.
 */
final class FillPlot {
  static final int PANEL = 512;
  static final int MARGIN = 16;

  private static final int FRAME = 0xb0b0b0;
  private static final int PAPER = 0xffffff;
  private static final int MATRIX_INK = 0x123c78;
  private static final int FACTOR_INK = 0x9c2a10;

  /**
   * The shade of a cell with one entry: dark enough to see, light enough to tell from a full one.
   */
  private static final double FAINTEST = 0.35;

  private final int n;

  /** Cells along a side. Each is one entry of a small matrix, or one pixel of a large one. */
  private final int cells;

  private final BufferedImage image =
      new BufferedImage(3 * PANEL + 4 * MARGIN, PANEL + 2 * MARGIN, BufferedImage.TYPE_INT_RGB);

  FillPlot(SymmetricMatrix a, Analysis analysis) {
    n = a.size();
    cells = Math.clamp(n, 1, PANEL);
    fill(0, 0, image.getWidth(), image.getHeight(), PAPER);
    SparseMatrix full = a.toSparse();
    int[] start = full.columnStarts();
    int[] row = full.rowIndices();
    int[] position = analysis.inversePermutation();
    long[] original = new long[cells * cells];
    long[] reordered = new long[cells * cells];
    for (int j = 0; j < n; j++) {
      for (int p = start[j]; p < start[j + 1]; p++) {
        original[cell(row[p], j)]++;
        reordered[cell(position[row[p]], position[j])]++;
      }
    }
    draw(0, original, MATRIX_INK);
    draw(1, reordered, MATRIX_INK);
    draw(2, factor(start, row, analysis), FACTOR_INK);
  }

  void writePng(OutputStream out) throws IOException {
    try (var stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(image, "png", stream);
    }
  }

  /** Row i of L is the union of the tree's paths from the entries of row i of P·A·Pᵀ up to i. */
  private long[] factor(int[] start, int[] row, Analysis analysis) {
    int[] variable = analysis.permutation();
    int[] position = analysis.inversePermutation();
    int[] parent = analysis.parents();
    int[] lastRow = new int[n];
    long[] counts = new long[cells * cells];
    for (int i = 0; i < n; i++) {
      lastRow[i] = i;
      counts[cell(i, i)]++;
      for (int p = start[variable[i]]; p < start[variable[i] + 1]; p++) {
        for (int j = position[row[p]]; j >= 0 && j < i && lastRow[j] != i; j = parent[j]) {
          lastRow[j] = i;
          counts[cell(i, j)]++;
        }
      }
    }
    return counts;
  }

  private int cell(int i, int j) {
    return (int) ((long) i * cells / n * cells + (long) j * cells / n);
  }

  private void draw(int panel, long[] counts, int ink) {
    int left = MARGIN + panel * (PANEL + MARGIN);
    fill(left - 1, MARGIN - 1, PANEL + 2, PANEL + 2, FRAME);
    double full = Math.log1p(Math.pow((double) n / cells, 2));
    for (int y = 0; y < PANEL; y++) {
      for (int x = 0; x < PANEL; x++) {
        long count = counts[y * cells / PANEL * cells + x * cells / PANEL];
        double shade =
            count == 0 ? 0 : FAINTEST + (1 - FAINTEST) * Math.log1p((double) count) / full;
        image.setRGB(left + x, MARGIN + y, blend(ink, Math.min(1, shade)));
      }
    }
  }

  private static int blend(int ink, double shade) {
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      colour |= (int) (255 - shade * (255 - ((ink >> shift) & 255))) << shift;
    }
    return colour;
  }

  private void fill(int left, int top, int width, int height, int colour) {
    int[] line = new int[width];
    Arrays.fill(line, colour);
    image.setRGB(left, top, width, height, line, 0, 0);
  }
}
