package dev.stirrup.bench.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Rectangle;
import java.awt.geom.Ellipse2D;
import java.io.IOException;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.renderer.category.LineAndShapeRenderer;
import org.jfree.data.category.CategoryDataset;
import org.jfree.svg.SVGGraphics2D;

/** SVG charts of positive figures on a logarithmic axis. */
public final class Charts {
  private static final int WIDTH = 820;
  private static final Color GRID = new Color(0xE4E4E4);

  /** Okabe and Ito's colours, which colour-blind readers can tell apart, then four more. */
  private static final int[] COLOURS = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0xC8BC22, 0x882255,
    0x332288, 0x999999
  };

  private Charts() {}

  /** Draws one row of dots for each category, and a line at ratio 1. */
  public static void ratios(Path file, String title, String axis, CategoryDataset data)
      throws IOException {
    CategoryPlot plot = plot(data, "", axis, 2, false);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.addRangeMarker(new ValueMarker(1, Color.BLACK, new BasicStroke(1.5f)));
    var range = plot.getRangeAxis().getRange();
    plot.getRangeAxis()
        .setRange(Math.min(0.5, range.getLowerBound()), Math.max(2, range.getUpperBound()));
    write(file, title, plot, 130 + 22 * data.getColumnCount());
  }

  /** Draws one curve for each series across the categories. */
  public static void curves(Path file, String title, String across, String up, CategoryDataset data)
      throws IOException {
    write(file, title, plot(data, across, up, 10, true), 500);
  }

  private static CategoryPlot plot(
      CategoryDataset data, String categories, String values, int base, boolean lines) {
    var axis = new LogAxis(values);
    axis.setBase(base);
    axis.setTickUnit(new NumberTickUnit(1));
    axis.setNumberFormatOverride(decimals("0.###"));
    var renderer = new LineAndShapeRenderer(lines, true);
    for (int series = 0; series < data.getRowCount(); series++) {
      renderer.setSeriesPaint(series, new Color(COLOURS[series % COLOURS.length]));
      renderer.setSeriesShape(
          series,
          series % 2 == 0 ? new Ellipse2D.Double(-4, -4, 8, 8) : new Rectangle(-3, -3, 7, 7));
    }
    var plot = new CategoryPlot(data, new CategoryAxis(categories), axis, renderer);
    plot.getDomainAxis().setMaximumCategoryLabelWidthRatio(1);
    plot.setDomainGridlinesVisible(true);
    plot.setDomainGridlineStroke(new BasicStroke(1));
    plot.setRangeGridlineStroke(new BasicStroke(1));
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    return plot;
  }

  private static void write(Path file, String title, CategoryPlot plot, int height)
      throws IOException {
    var chart = new JFreeChart(title, new Font(Font.SANS_SERIF, Font.BOLD, 14), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    var canvas = new SVGGraphics2D(WIDTH, height);
    canvas.setDefsKeyPrefix("c");
    canvas.setGeomDoubleConverter(decimals("0.#")::format);
    chart.draw(canvas, new Rectangle(WIDTH, height));
    Files.createDirectories(file.toAbsolutePath().getParent());
    Files.writeString(file, canvas.getSVGElement() + "\n");
  }

  private static DecimalFormat decimals(String pattern) {
    var format = new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(Locale.ROOT));
    format.setRoundingMode(RoundingMode.HALF_UP);
    return format;
  }
}
