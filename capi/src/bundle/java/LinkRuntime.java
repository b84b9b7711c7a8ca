import java.lang.classfile.ClassFile;
import java.lang.classfile.ClassTransform;
import java.lang.classfile.attribute.ModuleResolutionAttribute;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.file.Path;
import java.util.TreeSet;
import java.util.spi.ToolProvider;
import jdk.tools.jlink.internal.PluginRepository;
import jdk.tools.jlink.plugin.Plugin;
import jdk.tools.jlink.plugin.ResourcePool;
import jdk.tools.jlink.plugin.ResourcePoolBuilder;

/**
 * Runs jlink on a folder of Stirrup's modules: {@code LinkRuntime MODULES OUTPUT}.
 *
 * <p>It adds one step, which takes the incubator mark off the Vector API. With the mark, the JVM
 * prints a notice that no flag silences, and keeps its modules and linked classes out of the
 * start-up archive. Stirrup's classes go into the image because an archive rejects a jar whose date
 * has changed, as unpacking a wheel does.
 */
final class LinkRuntime implements Plugin {
  /** The command draws its pictures with java.desktop. */
  private static final String ROOTS =
      "dev.stirrup.capi,jdk.incubator.vector,jdk.management,java.desktop";

  /**
   * The JVM sets these itself as it defines the Vector API's module, but not as it takes the module
   * from an archive. Without them C2 boxes every vector.
   */
  private static final String VECTOR_FLAGS =
      "-XX:+UnlockExperimentalVMOptions -XX:+EnableVectorSupport -XX:+EnableVectorReboxing"
          + " -XX:+EnableVectorAggressiveReboxing";

  /**
   * The archive is mapped where it was made, which saves patching it, and holds no machine code.
   */
  private static final String ARCHIVE_FLAGS =
      "-XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0 -XX:-AOTAdapterCaching";

  /**
   * A method with an archived profile goes to C2 the first time that its C1 code reports its
   * counts. Rarer reports keep C2 from spending the first run on methods that run once. A method
   * that was only warm in training would wait 100 to 250 times as long as usual for its
   * compilation.
   */
  private static final String PROFILE_FLAGS =
      "-XX:Tier2BackedgeNotifyFreqLog=17 -XX:Tier2InvokeNotifyFreqLog=13"
          + " -XX:Tier0ProfileDelayFactor=1 -XX:Tier2ProfileDelayFactor=10";

  public static void main(String[] args) {
    PluginRepository.registerPlugin(new LinkRuntime());
    int status =
        ToolProvider.findFirst("jlink")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                "--unmark-incubator",
                "--strip-java-debug-attributes",
                "--no-header-files",
                "--no-man-pages",
                "--module-path=" + args[0],
                "--add-modules=" + ROOTS,
                "--add-options=" + builtInFlags(Path.of(args[0])),
                "--output=" + args[1]);
    System.exit(status);
  }

  /** The command runs from its jar, and shares the archive only if it has the same modules. */
  private static String builtInFlags(Path modules) {
    var flags = new TreeSet<String>();
    flags.add("--add-modules=dev.stirrup.capi,jdk.incubator.vector");
    flags.add("--enable-native-access=dev.stirrup.capi,dev.stirrup.memory,ALL-UNNAMED");
    for (ModuleReference module : ModuleFinder.of(modules).findAll()) {
      for (ModuleDescriptor.Exports export : module.descriptor().exports()) {
        if (export.targets().contains("dev.stirrup.cli")) {
          String name = module.descriptor().name();
          flags.add("--add-exports=" + name + "/" + export.source() + "=ALL-UNNAMED");
        }
      }
    }
    return String.join(" ", VECTOR_FLAGS, ARCHIVE_FLAGS, PROFILE_FLAGS, String.join(" ", flags));
  }

  @Override
  public String getName() {
    return "unmark-incubator";
  }

  /** Filters run before the step that records the modules' marks. */
  @Override
  public Category getType() {
    return Category.FILTER;
  }

  @Override
  public ResourcePool transform(ResourcePool in, ResourcePoolBuilder out) {
    in.transformAndCopy(
        entry ->
            entry.path().equals("/jdk.incubator.vector/module-info.class")
                ? entry.copyWithContent(unmark(entry.contentBytes()))
                : entry,
        out);
    return out.build();
  }

  private static byte[] unmark(byte[] descriptor) {
    ClassFile files = ClassFile.of();
    return files.transformClass(
        files.parse(descriptor),
        ClassTransform.dropping(element -> element instanceof ModuleResolutionAttribute));
  }
}
