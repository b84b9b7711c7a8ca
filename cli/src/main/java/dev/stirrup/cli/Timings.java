package dev.stirrup.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The seconds that each phase of a command took. */
final class Timings {
  private final Map<String, Double> seconds = new LinkedHashMap<>();

  void put(String phase, double time) {
    seconds.put(phase, time);
  }

  void addTo(Report report, @Nullable Integer repeat) {
    var text = new StringJoiner(", ");
    for (var phase : seconds.entrySet()) {
      text.add(phase.getKey() + " " + Text.duration(phase.getValue()));
      report.json.object("seconds").put(phase.getKey(), phase.getValue());
    }
    if (repeat == null) {
      report.line("time", text + " (first calls; --repeat gives warm times)");
    } else {
      report.line("time", text + " (factor and unrefined solve are medians of " + repeat + ")");
      report.json.put("repeat", repeat);
    }
  }
}
