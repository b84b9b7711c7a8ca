package dev.stirrup.bench.process;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A JVM of its own that answers requests, each a line of JSON, within a time limit. The child's
 * {@code main} calls {@link #serve}; it ends when its input does.
 */
public final class ChildJvm implements AutoCloseable {
  /** Marks answers among whatever else the child and its libraries print. */
  private static final String ANSWER = "answer: ";

  private static final Gson JSON = new GsonBuilder().serializeSpecialFloatingPointValues().create();

  /** The child's side of the conversation. */
  public interface Handler<Q> {
    Object answer(Q request) throws Exception;
  }

  /** The child ran out of time or died. It has been ended. */
  public static final class Lost extends Exception {
    private static final long serialVersionUID = 1;

    Lost(String reason, Exception cause) {
      super(reason, cause);
    }

    /** Tells whether the child was still at work. */
    public boolean timedOut() {
      return getCause() instanceof TimeoutException;
    }
  }

  private final Process process;
  private final Thread reaper;

  /** Starts {@code main} on this class path, with the flags in STIRRUP_JAVA_OPTS and then these. */
  public ChildJvm(Class<?> main, List<String> flags, Map<String, String> environment) {
    var command = new ArrayList<>(java());
    command.add("--add-modules=jdk.incubator.vector");
    command.addAll(flags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    var builder = new ProcessBuilder(command).redirectError(Redirect.INHERIT);
    builder.environment().putAll(environment);
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    reaper = new Thread(process::destroyForcibly);
    Runtime.getRuntime().addShutdownHook(reaper);
  }

  /** Returns the start of every child's command, with the flags in STIRRUP_JAVA_OPTS. */
  public static List<String> java() {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--enable-native-access=ALL-UNNAMED");
    command.add("--sun-misc-unsafe-memory-access=allow");
    String extra = System.getenv().getOrDefault("STIRRUP_JAVA_OPTS", "").strip();
    command.addAll(extra.isEmpty() ? List.of() : List.of(extra.split("\\s+")));
    return command;
  }

  /** Starts a child, asks it one thing and ends it. */
  public static <A> A askOnce(
      Class<?> main, List<String> flags, Object request, Class<A> answer, double seconds)
      throws Lost {
    try (var child = new ChildJvm(main, flags, Map.of())) {
      return child.ask(request, answer, seconds);
    }
  }

  /** Answers the parent's requests until it has no more. */
  public static <Q> void serve(Class<Q> request, Handler<Q> handler) throws Exception {
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String answer = ANSWER + JSON.toJson(handler.answer(JSON.fromJson(line, request)));
      System.out.writeBytes(("\n" + answer + "\n").getBytes(StandardCharsets.UTF_8));
      System.out.flush();
    }
  }

  /** Sends a request and waits for the answer. */
  public <A> A ask(Object request, Class<A> answer, double seconds) throws Lost {
    var exchange = new FutureTask<>(() -> exchange(JSON.toJson(request)));
    Thread.ofPlatform().daemon().start(exchange);
    try {
      return JSON.fromJson(exchange.get((long) (1e3 * seconds), TimeUnit.MILLISECONDS), answer);
    } catch (TimeoutException e) {
      close();
      throw new Lost("over " + Math.round(seconds) + " s", e);
    } catch (ExecutionException | InterruptedException e) {
      close();
      throw new Lost("crashed", e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }

  private String exchange(String request) throws IOException {
    Writer input = process.outputWriter(StandardCharsets.UTF_8);
    input.write(request + "\n");
    input.flush();
    BufferedReader output = process.inputReader(StandardCharsets.UTF_8);
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.startsWith(ANSWER)) {
        return line.substring(ANSWER.length());
      }
      if (!line.isEmpty()) {
        System.err.println(line);
      }
    }
    throw new IOException("the child ended without an answer");
  }
}
