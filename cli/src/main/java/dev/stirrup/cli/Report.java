package dev.stirrup.cli;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.PrintStream;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a command found, both as labelled lines and as one JSON object. */
final class Report {
  private static final int LABEL_WIDTH = 16;

  final Fields json = new Fields();
  private final StringBuilder lines = new StringBuilder();

  /** A JSON object that keeps its keys in order. */
  static final class Fields {
    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    /** Takes a string, number, boolean, {@code int[]}, list or {@link Fields}. */
    Fields put(String key, @Nullable Object value) {
      values.put(key, value);
      return this;
    }

    /** Returns the object under a key, adding it if need be. */
    Fields object(String key) {
      if (values.get(key) instanceof Fields present) {
        return present;
      }
      var added = new Fields();
      values.put(key, added);
      return added;
    }
  }

  void line(String label, String text) {
    lines
        .append(label)
        .repeat(' ', Math.max(1, LABEL_WIDTH - label.length()))
        .append(Text.printable(text))
        .append(System.lineSeparator());
  }

  /** Adds a value that reads the same in both forms. */
  void add(String label, String key, Object value) {
    line(label, value.toString());
    json.put(key, value);
  }

  void print(PrintStream out, boolean asJson) throws IOException {
    if (!asJson) {
      out.print(lines);
      return;
    }
    var text = new StringWriter();
    write(new JsonWriter(text), json);
    out.println(ascii(text.toString()));
  }

  private static void write(JsonWriter writer, @Nullable Object value) throws IOException {
    switch (value) {
      case null -> writer.nullValue();
      case Double real when !Double.isFinite(real) -> writer.nullValue();
      case Number number -> writer.value(number);
      case Boolean flag -> writer.value(flag);
      case Fields fields -> {
        writer.beginObject();
        for (var entry : fields.values.entrySet()) {
          write(writer.name(entry.getKey()), entry.getValue());
        }
        writer.endObject();
      }
      case int[] numbers -> {
        writer.beginArray();
        for (int number : numbers) {
          writer.value(number);
        }
        writer.endArray();
      }
      case List<?> items -> {
        writer.beginArray();
        for (Object item : items) {
          write(writer, item);
        }
        writer.endArray();
      }
      default -> writer.value(value.toString());
    }
  }

  /** Escaped JSON means the same in any encoding, and nothing to a terminal. */
  private static String ascii(String json) {
    var out = new StringBuilder(json.length());
    for (int at = 0; at < json.length(); at++) {
      char unit = json.charAt(at);
      if (unit <= '~') {
        out.append(unit);
      } else {
        out.append(Text.escaped(unit));
      }
    }
    return out.toString();
  }
}
