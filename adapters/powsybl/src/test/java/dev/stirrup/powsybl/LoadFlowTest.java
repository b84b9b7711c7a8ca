package dev.stirrup.powsybl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.powsybl.ieeecdf.converter.IeeeCdfNetworkFactory;
import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.Network;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.loadflow.LoadFlowResult;
import com.powsybl.math.matrix.MatrixFactory;
import com.powsybl.math.matrix.SparseMatrixFactory;
import com.powsybl.openloadflow.OpenLoadFlowProvider;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Open Load Flow on the IEEE networks, with Stirrup and with PowSyBl's KLU. */
class LoadFlowTest {
  private static final Map<Integer, Supplier<Network>> NETWORKS =
      Map.of(
          14, IeeeCdfNetworkFactory::create14,
          30, IeeeCdfNetworkFactory::create30,
          57, IeeeCdfNetworkFactory::create57,
          118, IeeeCdfNetworkFactory::create118,
          300, IeeeCdfNetworkFactory::create300);

  /** Later turns meet the patterns that the factory remembers, under other loads. */
  @ParameterizedTest
  @CsvSource({"14,false", "30,false", "57,false", "118,false", "300,false", "118,true"})
  void voltagesAreThoseOfTheNativeSolver(int buses, boolean dc) {
    MatrixFactory factory = new StirrupMatrixFactory();
    Network expected = NETWORKS.get(buses).get();
    Network network = NETWORKS.get(buses).get();
    for (int turn = 0; turn < 3; turn++) {
      assertEquals(
          iterations(expected, new SparseMatrixFactory(), dc), iterations(network, factory, dc));
      for (Bus bus : expected.getBusView().getBuses()) {
        Bus ours = network.getBusView().getBus(bus.getId());
        assertEquals(bus.getV(), ours.getV(), 1e-8, bus.getId());
        assertEquals(bus.getAngle(), ours.getAngle(), 1e-8, bus.getId());
      }
      for (Network each : List.of(expected, network)) {
        each.getLoads().forEach(load -> load.setP0(0.999 * load.getP0()));
      }
    }
  }

  private static int iterations(Network network, MatrixFactory factory, boolean dc) {
    LoadFlowResult result =
        new LoadFlow.Runner(new OpenLoadFlowProvider(factory))
            .run(network, new LoadFlowParameters().setDc(dc));
    assertTrue(result.isFullyConverged());
    return result.getComponentResults().getFirst().getIterationCount();
  }
}
