package dev.stirrup.capi;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** Compares the names and numbers of the C sources with those of the Java side. */
class HeaderTest {
  private static final Path CAPI = Path.of(System.getProperty("capi"));
  private static final Path HEADER = CAPI.resolve("include/stirrup.h");

  @AfterAll
  static void sayWhatIsLeftOut() {
    System.out.println(
        "Left out here: the tests of the C libraries, which need a C compiler and Ipopt."
            + " capi/ci installs those and runs them.");
  }

  @Test
  void everyForwardedFunctionIsServed() throws IOException {
    List<String> names = find(CAPI.resolve("src/main/c/functions.c"), "int (stirrup_\\w+)\\(");
    assertTrue(names.size() > 50);
    names.forEach(name -> assertNotNull(Functions.named(name)));
  }

  @Test
  void theReleaseAndTheFrameAgree() throws IOException {
    Path door = CAPI.resolve("src/main/c/door.h");
    assertEquals(List.of(System.getProperty("release")), find(HEADER, "_VERSION \"(.*)\""));
    assertEquals(List.of("" + Door.MESSAGE_BYTES), find(door, "MESSAGE_BYTES = (\\d+)"));
    assertEquals(List.of("" + (Call.WORDS - 2)), find(door, "MOST_ARGUMENTS = (\\d+)"));
  }

  @Test
  void resultsHaveTheHeadersNumbers() throws IOException, IllegalAccessException {
    for (Field field : Status.class.getDeclaredFields()) {
      assertEquals(number(field.getName()), field.getInt(null), field.getName());
    }
  }

  @Test
  void everyConstantOfTheLibraryHasTheHeadersNumber() throws IOException {
    Map<String, Choice<?>> choices =
        Map.of(
            "TRIANGLE", Choice.TRIANGLE,
            "ORDERING", Choice.ORDERING,
            "SCALING", Choice.SCALING,
            "KIND", Choice.KIND,
            "PIVOT", Choice.PIVOT,
            "ON_ZERO", Choice.ON_ZERO,
            "ARITHMETIC", Choice.ARITHMETIC,
            "PART", Choice.PART,
            "LU", Choice.LU,
            "LU_SCALING", Choice.LU_SCALING);
    for (var choice : choices.entrySet()) {
      Class<?> type = choice.getValue().constants().getFirst().getDeclaringClass();
      for (Object constant : type.getEnumConstants()) {
        assertEquals(constant, choice.getValue().decode(number(choice.getKey() + "_" + constant)));
      }
    }
  }

  private static int number(String name) throws IOException {
    List<String> found = find(HEADER, "STIRRUP_" + name + " = (-?\\d+)");
    assertEquals(1, found.size(), name);
    return Integer.parseInt(found.getFirst());
  }

  private static List<String> find(Path file, String expression) throws IOException {
    List<MatchResult> matches =
        Pattern.compile(expression).matcher(Files.readString(file)).results().toList();
    return matches.stream().map(match -> match.group(1)).toList();
  }
}
