import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Path;

/** A Java program that loads native code, which in turn uses the C library. */
final class Host {
  private Host() {}

  /** Runs the function main of a library, and exits with its result. */
  public static void main(String[] args) throws Throwable {
    MemorySegment main =
        SymbolLookup.libraryLookup(Path.of(args[0]), Arena.global()).findOrThrow("main");
    Linker linker = Linker.nativeLinker();
    int status = (int) linker.downcallHandle(main, FunctionDescriptor.of(JAVA_INT)).invokeExact();
    if (status != 0) {
      System.exit(status);
    }
  }
}
