package dev.stirrup.bench.adapters;

import com.powsybl.iidm.network.Network;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.math.matrix.MatrixFactory;
import com.powsybl.math.matrix.SparseMatrixFactory;
import com.powsybl.openloadflow.OpenLoadFlowProvider;
import java.util.stream.DoubleStream;

/** Whole AC load flows of Open Load Flow with its defaults, each from a flat start. */
final class LoadFlowClient implements Client {
  /** The buses of the load flows in one run, which makes it last some tens of milliseconds. */
  private static final int BUSES = 3000;

  private final String name;
  private final Network network;
  private final LoadFlowParameters parameters = new LoadFlowParameters();
  private final LoadFlow.Runner ours;
  private final LoadFlow.Runner own = runner(new SparseMatrixFactory());

  LoadFlowClient(String name, Network network, MatrixFactory stirrup) {
    this.name = name;
    this.network = network;
    ours = runner(stirrup);
    // The network then gives every run the same problem.
    parameters.setWriteSlackBus(false);
  }

  @Override
  public String name() {
    return name;
  }

  /** In kilovolts and degrees. */
  @Override
  public double tolerance() {
    return 1e-8;
  }

  @Override
  public Run run(boolean stirrup) {
    long count = Math.ceilDiv(BUSES, network.getBusView().getBusStream().count());
    long begun = System.nanoTime();
    for (long k = 0; k < count; k++) {
      if (!(stirrup ? ours : own).run(network, parameters).isFullyConverged()) {
        throw new IllegalStateException(name + " did not converge");
      }
    }
    double millis = (System.nanoTime() - begun) / 1e6 / (double) count;
    return new Run(
        millis,
        network
            .getBusView()
            .getBusStream()
            .flatMapToDouble(bus -> DoubleStream.of(bus.getV(), bus.getAngle()))
            .toArray());
  }

  private static LoadFlow.Runner runner(MatrixFactory factory) {
    return new LoadFlow.Runner(new OpenLoadFlowProvider(factory));
  }
}
