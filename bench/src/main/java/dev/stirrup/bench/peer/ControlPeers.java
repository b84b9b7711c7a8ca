package dev.stirrup.bench.peer;

import java.lang.foreign.SymbolLookup;
import java.nio.file.Path;

/** The libraries that bench/setup/control.sh installs. */
final class ControlPeers {
  private ControlPeers() {}

  /** Opens one, or throws {@link UnsatisfiedLinkError}. */
  static SymbolLookup library(String name) {
    String environment = System.getenv().getOrDefault("STIRRUP_CONTROL_PEERS", "");
    return Native.library(
        environment.isEmpty() ? name : Path.of(environment, "lib", name).toString());
  }
}
