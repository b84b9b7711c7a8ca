package dev.stirrup.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyseCommandTest {
  /** A star: eliminating its centre first fills everything, and last, nothing. */
  private static final String STAR = "0 1\n0 2\n3 0\n";

  @TempDir Path folder;

  @Test
  void countsThePlainFactorOfAnIndexList() {
    JsonObject natural = Run.of(STAR, "analyse", "-", "--ordering=natural", "--json").json();
    assertEquals("10", natural.get("nnzL").toString());
    assertEquals("30", natural.get("flops").toString());
    assertEquals("[4,3,2,1]", natural.get("columnCounts").toString());
    assertEquals("[1,2,3,-1]", natural.get("parents").toString());
    JsonObject amd = Run.of(STAR, "analyse", "-", "--ordering=amd", "--json").json();
    assertEquals("amd", amd.get("ordering").getAsString());
    assertEquals(7, amd.get("nnzL").getAsInt());
  }

  @Test
  void theWrittenPermutationCanBeGivenBack() throws IOException {
    Path file = folder.resolve("p.txt");
    JsonObject first = Run.of(STAR, "analyse", "-", "--out", file, "--json").json();
    assertEquals(
        first.get("permutation").toString(),
        "[" + String.join(",", Files.readAllLines(file)) + "]");
    JsonObject second = Run.of(STAR, "analyse", "-", "--permutation", file, "--json").json();
    assertEquals("user", second.get("ordering").getAsString());
    assertEquals(7, second.get("nnzL").getAsInt());
  }

  @Test
  void symmetrizesAnUnsymmetricMatrixAndSaysSo() {
    Run run = Run.of(Run.general("3 3 2; 1 2 5; 3 2 1"), "analyse", "-", "--json");
    assertEquals(5, run.json().get("nnzL").getAsInt());
    run.assertSays("A + A^T");
  }

  @Test
  void thePlotShowsTheFill() throws IOException {
    Path file = folder.resolve("fill.png");
    Run.of(STAR, "analyse", "-", "--ordering=natural", "--plot", file, "--json").json();
    BufferedImage image = ImageIO.read(file.toFile());
    assertEquals(".### #... #... #... ", panel(image, 0));
    assertEquals(".### #... #... #... ", panel(image, 1));
    assertEquals("#... ##.. ###. #### ", panel(image, 2));
  }

  private static String panel(BufferedImage image, int panel) {
    var marks = new StringBuilder();
    int cell = FillPlot.PANEL / 4;
    int left = FillPlot.MARGIN + panel * (FillPlot.PANEL + FillPlot.MARGIN);
    for (int i = 0; i < 4; i++) {
      for (int j = 0; j < 4; j++) {
        marks.append(image.getRGB(left + j * cell, FillPlot.MARGIN + i * cell) == -1 ? '.' : '#');
      }
      marks.append(' ');
    }
    return marks.toString();
  }
}
