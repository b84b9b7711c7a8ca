package dev.stirrup.bench.adapters;

import com.powsybl.ieeecdf.converter.IeeeCdfNetworkFactory;
import com.powsybl.iidm.network.Network;
import dev.stirrup.bench.Output;
import dev.stirrup.bench.lu.Series;
import dev.stirrup.bench.report.Figures;
import dev.stirrup.bench.report.SuiteReport;
import dev.stirrup.bench.report.Table;
import dev.stirrup.lu.LuOptions;
import dev.stirrup.powsybl.StirrupMatrixFactory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs each client with Stirrup and with its host's solver in turn, and compares the answers. */
@Command(
    name = "bench/run adapters",
    mixinStandardHelpOptions = true,
    description = "Open Load Flow, DDogleg and ojAlgo with Stirrup and with their own solvers.")
public final class AdapterSuite implements Callable<Integer> {
  /** A load flow is short and runs much code, so it takes many more turns than the others. */
  private static final int LOAD_FLOW_TURNS = 5;

  private final SuiteReport report = new SuiteReport("adapters");
  private final Table table = new Table("client", "Stirrup ms", "host ms", "÷ host", "difference");

  @Option(
      names = "--only",
      paramLabel = "REGEX",
      description = "Takes the clients whose names contain a match. Default: all.")
  private Pattern only = Pattern.compile("");

  @Option(names = "--rounds", description = "Timed turns. Default: ${DEFAULT-VALUE}.")
  private int rounds = 5;

  @Option(names = "--warm-up", description = "Turns before those. Default: ${DEFAULT-VALUE}.")
  private int warmUp = 5;

  @Option(names = "--unknowns", description = "For EJML and ojAlgo. Default: ${DEFAULT-VALUE}.")
  private int unknowns = 10_000;

  @Option(
      names = "--dense-unknowns",
      description = "For ojAlgo's dense Cholesky, whose time is cubic. Default: ${DEFAULT-VALUE}.")
  private int denseUnknowns = 2000;

  @Mixin Output output = new Output();

  /** Runs the suite. */
  public static void main(String[] arguments) {
    System.exit(new CommandLine(new AdapterSuite()).execute(arguments));
  }

  /** Prints and saves the report. Throws if the answers differ. */
  @Override
  public Integer call() throws IOException {
    if (rounds < 1 || Math.min(unknowns, denseUnknowns) < 100) {
      throw new IllegalArgumentException("--rounds must be at least 1, and the unknowns 100");
    }
    Series series = new Series(output.folder().resolve("adapters.log"));
    List<Client> remembering = new ArrayList<>();
    List<Client> forgetting = new ArrayList<>();
    for (Network network :
        List.of(
            IeeeCdfNetworkFactory.create14(),
            IeeeCdfNetworkFactory.create30(),
            IeeeCdfNetworkFactory.create57(),
            IeeeCdfNetworkFactory.create118(),
            IeeeCdfNetworkFactory.create300())) {
      String name = "powsybl, IEEE " + network.getBusView().getBusStream().count();
      remembering.add(new LoadFlowClient(name, network, new StirrupMatrixFactory()));
      forgetting.add(
          new LoadFlowClient(
              name + ", no patterns kept",
              network,
              new StirrupMatrixFactory(LuOptions.defaults(), 0)));
    }
    compare("load flow ÷ PowSyBl's KLU", 1, remembering, LOAD_FLOW_TURNS, series);
    compare("the same with no patterns kept", 1, forgetting, LOAD_FLOW_TURNS, series);
    compare("in the solver ÷ EJML's Cholesky", 0.3, List.of(new ImageClient(unknowns)), 1, series);
    Client sparse = new PortfolioClient(unknowns, true);
    compare("in the solver ÷ ojAlgo's SparseQDLDL", 0.3, List.of(sparse), 1, series);
    Client dense = new PortfolioClient(denseUnknowns, false);
    compare("in the solver ÷ ojAlgo's Cholesky", 0.3, List.of(dense), 1, series);
    report.section(
        "Clients",
        "Median wall time of a whole load flow, or inside the solver during a whole optimization, "
            + "with Stirrup on one thread. The difference is the largest between the answers.",
        table);
    report.write(output.folder(), series.all());
    return 0;
  }

  private void compare(String figure, double target, List<Client> all, int turns, Series series) {
    List<Client> clients = all.stream().filter(each -> only.matcher(each.name()).find()).toList();
    for (int round = 0; round < warmUp * turns; round++) {
      for (Client client : clients) {
        client.run(true);
        client.run(false);
      }
    }
    for (Client client : clients) {
      List<Double> ours = new ArrayList<>();
      List<Double> own = new ArrayList<>();
      double difference = 0;
      for (int round = 0; round < rounds * turns; round++) {
        Client.Run first = client.run(true);
        Client.Run second = client.run(false);
        ours.add(first.millis());
        own.add(second.millis());
        for (int i = 0; i < second.answer().length; i++) {
          difference = Math.max(difference, Math.abs(first.answer()[i] - second.answer()[i]));
        }
      }
      if (!(difference <= client.tolerance())) {
        throw new IllegalStateException(client.name() + ": the answers differ by " + difference);
      }
      table.add(
          series.row(
              List.of(
                  client.name(),
                  series.note("Stirrup", Figures.median(ours)),
                  series.note("host", Figures.median(own)),
                  series.note(figure, Figures.median(ours) / Figures.median(own)),
                  Figures.error(difference))));
    }
    report.targets().meanAtMost(figure, series.of(figure), target);
  }
}
