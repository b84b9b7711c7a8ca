package dev.stirrup.bench.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Linear finite elements on the Delaunay tetrahedra of random points in a cube. Unlike a grid, such
 * a mesh has no plane of points that separates it cheaply.
 */
public final class Meshes {
  /** Added to the diagonal, since the stiffness matrix of a free body is singular. */
  private static final double MASS = 0.01;

  private Meshes() {}

  /** Returns the positive definite K + 0.01·I for the stiffness matrix K of the Laplacian. */
  public static ModelProblem laplacian(int size, long seed) {
    Triplets.requirePositive("points", size);
    var entries = new Triplets(size);
    double side = StrictMath.cbrt(size);
    List<Vector3D> points = points(size, seed);
    for (int[] corners : Delaunay.tetrahedra(points)) {
      // The cube is stretched to one point in each unit of volume, as on the grids.
      List<Vector3D> element = new ArrayList<>();
      for (int corner : corners) {
        element.add(points.get(corner).scalarMultiply(side));
      }
      addStiffness(entries, corners, element);
    }
    for (int point = 0; point < size; point++) {
      entries.add(point, point, MASS);
    }
    return new ModelProblem("Laplacian on " + name(size), entries.toMatrix(), 0);
  }

  /** Returns the KKT system of {@link PoissonControl} for that matrix. */
  public static ModelProblem poissonControl(int size, long seed) {
    return PoissonControl.of(laplacian(size, seed).matrix(), name(size));
  }

  /** Returns random points in the unit cube, sorted along pencils so that neighbours are near. */
  static List<Vector3D> points(int size, long seed) {
    var random = new Random(seed);
    var points = new ArrayList<Vector3D>();
    for (int point = 0; point < size; point++) {
      points.add(new Vector3D(random.nextDouble(), random.nextDouble(), random.nextDouble()));
    }
    double pencils = StrictMath.cbrt(size) / 2;
    points.sort(
        Comparator.<Vector3D>comparingInt(point -> (int) (pencils * point.getX()))
            .thenComparingInt(point -> (int) (pencils * point.getY()))
            .thenComparingDouble(Vector3D::getZ));
    return points;
  }

  /** Entry (i, j) is the volume times ∇φᵢ·∇φⱼ, for the linear φᵢ that is 1 at corner i alone. */
  private static void addStiffness(Triplets entries, int[] corners, List<Vector3D> element) {
    var gradients = new Vector3D[4];
    double volume = 0;
    for (int i = 0; i < 4; i++) {
      Vector3D base = element.get((i + 1) % 4);
      Vector3D edge = element.get((i + 2) % 4).subtract(base);
      Vector3D normal = edge.crossProduct(element.get((i + 3) % 4).subtract(base));
      double sixVolumes = normal.dotProduct(element.get(i).subtract(base));
      gradients[i] = normal.scalarMultiply(1 / sixVolumes);
      volume = Math.abs(sixVolumes) / 6;
    }
    for (int i = 0; i < 4; i++) {
      for (int j = 0; j <= i; j++) {
        entries.add(corners[i], corners[j], volume * gradients[i].dotProduct(gradients[j]));
      }
    }
  }

  private static String name(int size) {
    return "a tetrahedral mesh of " + size + " random points";
  }
}
