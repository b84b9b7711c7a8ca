package dev.stirrup.bench.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * The Delaunay tetrahedra of points in the unit cube, by Bowyer's and Watson's insertion (1981). It
 * uses plain floating point, and so needs points in general position, as random ones are.
 *
 * <p>The points are inserted into one enclosing tetrahedron, whose corners are dropped at the end.
 * A few flat tetrahedra on the convex hull go with them.
 */
final class Delaunay {
  /** The corners of the enclosing tetrahedron lie at about this distance. */
  private static final double FAR = 20;

  /** Face k is the one without corner k. The corners are ordered for a positive volume. */
  private static final class Cell {
    final int[] corners;
    final @Nullable Cell[] neighbours = new Cell[4];
    boolean removed;

    Cell(int[] corners) {
      this.corners = corners;
    }
  }

  private record Face(Cell cell, int index) {}

  private final List<Vector3D> points;
  private final List<Cell> cells = new ArrayList<>();

  private Delaunay(List<Vector3D> given) {
    int n = given.size();
    points = new ArrayList<>(given);
    points.add(new Vector3D(-FAR, -FAR, -FAR));
    points.add(new Vector3D(FAR, FAR, -FAR));
    points.add(new Vector3D(-FAR, FAR, FAR));
    points.add(new Vector3D(FAR, -FAR, FAR));
    cells.add(new Cell(new int[] {n, n + 1, n + 2, n + 3}));
  }

  /** Returns the four corners of each tetrahedron. It is fastest if consecutive points are near. */
  static List<int[]> tetrahedra(List<Vector3D> points) {
    var mesh = new Delaunay(points);
    for (int point = 0; point < points.size(); point++) {
      mesh.insert(point);
    }
    return mesh.cells.stream()
        .filter(cell -> !cell.removed)
        .map(cell -> cell.corners)
        .filter(corners -> Arrays.stream(corners).allMatch(corner -> corner < points.size()))
        .toList();
  }

  /** Removes the cells whose spheres hold the point, and joins it to the faces of the cavity. */
  private void insert(int point) {
    var cavity = new ArrayList<>(List.of(locate(point)));
    cavity.getFirst().removed = true;
    var openFaces = new HashMap<Long, Face>();
    for (int next = 0; next < cavity.size(); next++) {
      Cell old = cavity.get(next);
      for (int k = 0; k < 4; k++) {
        Cell beyond = old.neighbours[k];
        if (beyond != null && !beyond.removed && sphereHolds(beyond, point)) {
          beyond.removed = true;
          cavity.add(beyond);
        }
        if (beyond == null || !beyond.removed) {
          var cell = new Cell(replaced(old.corners, k, point));
          cell.neighbours[k] = beyond;
          if (beyond != null) {
            beyond.neighbours[Arrays.asList(beyond.neighbours).indexOf(old)] = cell;
          }
          joinAround(cell, k, openFaces);
          cells.add(cell);
        }
      }
    }
  }

  /** Two new cells meet in a face that holds the new point and an edge of the cavity. */
  private static void joinAround(Cell cell, int apex, Map<Long, Face> openFaces) {
    for (int turn = 0; turn < 3; turn++) {
      int k = (apex + 1 + turn) % 4;
      int one = cell.corners[(apex + 1 + (turn + 1) % 3) % 4];
      int other = cell.corners[(apex + 1 + (turn + 2) % 3) % 4];
      long edge = (long) Math.min(one, other) << 32 | Math.max(one, other);
      Face twin = openFaces.put(edge, new Face(cell, k));
      if (twin != null) {
        cell.neighbours[k] = twin.cell();
        twin.cell().neighbours[twin.index()] = cell;
      }
    }
  }

  /** Walks from the newest cell across faces that have the point beyond them. */
  private Cell locate(int point) {
    Cell cell = cells.getLast();
    int k = 0;
    while (k < 4) {
      Cell beyond = cell.neighbours[k];
      if (beyond != null && volume(replaced(cell.corners, k, point)) < 0) {
        cell = beyond;
        k = 0;
      } else {
        k++;
      }
    }
    return cell;
  }

  /** The point is in the sphere if, lifted onto a paraboloid, it lies under the corners' plane. */
  private boolean sphereHolds(Cell cell, int point) {
    double height = 0;
    for (int k = 0; k < 4; k++) {
      double lift = points.get(cell.corners[k]).distanceSq(points.get(point));
      height += lift * volume(replaced(cell.corners, k, point));
    }
    return height > 0;
  }

  /** Returns six times the signed volume. */
  private double volume(int[] corners) {
    Vector3D origin = points.get(corners[0]);
    Vector3D a = points.get(corners[1]).subtract(origin);
    Vector3D b = points.get(corners[2]).subtract(origin);
    return a.crossProduct(b).dotProduct(points.get(corners[3]).subtract(origin));
  }

  private static int[] replaced(int[] corners, int k, int point) {
    int[] copy = corners.clone();
    copy[k] = point;
    return copy;
  }
}
