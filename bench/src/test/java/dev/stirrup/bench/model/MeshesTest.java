package dev.stirrup.bench.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.stirrup.matrix.SymmetricMatrix;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.SphereGenerator;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

class MeshesTest {
  @Test
  void noPointLiesInTheSphereOfATetrahedron() {
    List<Vector3D> points = Meshes.points(60, 5);
    List<int[]> tetrahedra = Delaunay.tetrahedra(points);
    assertTrue(tetrahedra.size() > 4 * points.size());
    for (int[] corners : tetrahedra) {
      var ball =
          new SphereGenerator().ballOnSupport(IntStream.of(corners).mapToObj(points::get).toList());
      for (Vector3D point : points) {
        assertTrue(point.distance(ball.getCenter()) > ball.getRadius() * (1 - 1e-9));
      }
    }
  }

  /** xᵀKx is the integral of |∇x|², so a coordinate gives the volume and a constant gives 0. */
  @Test
  void theElementsFillMostOfTheCubeWithoutOverlap() {
    int n = 2000;
    SymmetricMatrix matrix = Meshes.laplacian(n, 1).matrix();
    List<Vector3D> points = Meshes.points(n, 1);
    double alongX = energy(matrix, points.stream().mapToDouble(Vector3D::getX).toArray());
    double alongZ = energy(matrix, points.stream().mapToDouble(Vector3D::getZ).toArray());
    double volume = alongX / Math.cbrt(n);
    assertTrue(volume > 0.93 && volume < 1, "volume " + volume);
    assertEquals(alongX, alongZ, 1e-6);
    assertEquals(0, energy(matrix, points.stream().mapToDouble(_ -> 1).toArray()), 1e-6);
  }

  private static double energy(SymmetricMatrix matrix, double[] x) {
    double[] y = new double[x.length];
    matrix.multiply(x, y);
    return IntStream.range(0, x.length).mapToDouble(i -> x[i] * (y[i] - 0.01 * x[i])).sum();
  }
}
