package dev.stirrup.acceptance;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Text;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiles the manual's Java and follows its links. */
class ManualTest {
  private static final List<String> JDK_PACKAGES =
      List.of(
          "java.util", "java.util.concurrent", "java.time", "java.lang.foreign", "java.nio.file");
  private static final Pattern IMPORT = Pattern.compile("(?m)^import [\\w.]+;");

  @TempDir Path folder;

  @Test
  void everySnippetCompiles() throws IOException {
    assertEquals("", compile(manual()));
  }

  /** These pages state their results as assertions. */
  @ParameterizedTest
  @ValueSource(strings = {"adapters.md", "sparse-lu.md"})
  void snippetsRun(String name) throws Exception {
    Page page = new Page(Project.ROOT.resolve("docs").resolve(name));
    assertEquals("", compile(List.of(page)));
    assertFalse(page.snippets.isEmpty());
    URL[] classes = {folder.toUri().toURL()};
    try (var loader = new URLClassLoader(classes, getClass().getClassLoader())) {
      loader.setDefaultAssertionStatus(true);
      for (FencedCodeBlock block : page.snippets) {
        assertTrue(block.getLiteral().contains("assert "));
        loader.loadClass(className(page, block)).getMethod("run").invoke(null);
      }
    }
  }

  @Test
  void everyRelativeLinkResolves() throws IOException {
    assertEquals(List.of(), brokenLinks(manual()));
  }

  @Test
  void faultsAreFound() throws IOException {
    String text =
        "# A `b`\n[1](#a-b) [2](#c) ![3](absent.png)\n```java\nnew Solver().absent();\n```\n";
    List<Page> pages = List.of(new Page(Files.writeString(folder.resolve("bad.md"), text)));
    assertEquals(List.of("bad.md: #c", "bad.md: absent.png"), brokenLinks(pages));
    assertTrue(compile(pages).contains("bad_md_3.java:4:"));
  }

  private static List<Page> manual() throws IOException {
    var pages = new ArrayList<Page>();
    try (Stream<Path> top = Files.list(Project.ROOT);
        Stream<Path> docs = Files.walk(Project.ROOT.resolve("docs"))) {
      for (Path file : Stream.concat(top, docs).sorted().toList()) {
        if (file.toString().endsWith(".md")) {
          pages.add(new Page(file));
        }
      }
    }
    return pages;
  }

  /** Makes each block a method body, on the lines that it has in its page, after its imports. */
  private String compile(List<Page> pages) throws IOException {
    String imports =
        Stream.concat(JDK_PACKAGES.stream(), Project.publicPackages(Project.libraryJars()).stream())
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());
    var sources = new ArrayList<Path>();
    for (Page page : pages) {
      for (FencedCodeBlock block : page.snippets) {
        int line = block.getSourceSpans().getFirst().getLineIndex() + 1;
        String name = className(page, block);
        String text = block.getLiteral();
        String own =
            IMPORT.matcher(text).results().map(r -> r.group()).collect(Collectors.joining());
        String opening = "public class " + name + " { public static void run() throws Exception {";
        String body = "\n".repeat(line) + IMPORT.matcher(text).replaceAll("");
        String source = imports + own + opening + body + "}}";
        sources.add(Files.writeString(folder.resolve(name + ".java"), source));
      }
    }
    // The adapters and their hosts are among this module's dependencies.
    var classPath = new ArrayList<>(Project.libraryJars());
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      classPath.add(Path.of(entry));
    }
    return Javac.errors(sources, classPath, folder);
  }

  private static String className(Page page, FencedCodeBlock block) {
    int line = block.getSourceSpans().getFirst().getLineIndex() + 1;
    return page.file.getFileName().toString().replaceAll("\\W", "_") + "_" + line;
  }

  private static List<String> brokenLinks(List<Page> pages) throws IOException {
    var broken = new ArrayList<String>();
    for (Page page : pages) {
      for (String link : page.links) {
        if (!resolves(page, URI.create(link))) {
          broken.add(page.file.getFileName() + ": " + link);
        }
      }
    }
    return broken;
  }

  private static boolean resolves(Page page, URI link) throws IOException {
    if (link.isAbsolute()) {
      return true;
    }
    Path target = link.getPath().isEmpty() ? page.file : page.file.resolveSibling(link.getPath());
    boolean toHeading = link.getFragment() != null && target.toString().endsWith(".md");
    return Files.exists(target)
        && (!toHeading || new Page(target).anchors.contains(link.getFragment()));
  }

  /** The Java blocks, links and headings of one Markdown file. */
  private static final class Page extends AbstractVisitor {
    final Path file;
    final List<FencedCodeBlock> snippets = new ArrayList<>();
    final List<String> links = new ArrayList<>();
    final Set<String> anchors = new HashSet<>();
    private final StringBuilder words = new StringBuilder();

    Page(Path file) throws IOException {
      this.file = file;
      Parser.builder()
          .includeSourceSpans(IncludeSourceSpans.BLOCKS)
          .build()
          .parse(Files.readString(file))
          .accept(this);
    }

    @Override
    public void visit(FencedCodeBlock block) {
      if (block.getInfo().equals("java")) {
        snippets.add(block);
      }
    }

    @Override
    public void visit(Link link) {
      links.add(link.getDestination());
      visitChildren(link);
    }

    @Override
    public void visit(Image image) {
      links.add(image.getDestination());
    }

    @Override
    public void visit(Heading heading) {
      words.setLength(0);
      visitChildren(heading);
      anchors.add(
          words
              .toString()
              .toLowerCase(Locale.ROOT)
              .replaceAll("[^\\p{L}\\p{Nd}_ -]", "")
              .replace(' ', '-'));
    }

    @Override
    public void visit(Text text) {
      words.append(text.getLiteral());
    }

    @Override
    public void visit(Code code) {
      words.append(code.getLiteral());
    }
  }
}
