package org.cohortwatch.estimator.internal.track;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;

/** All the edges between two segments of one fit, which are given by their indices in it. */
record Border(int before, int after, BorderCourse course, List<Edge> edges) {

  /**
   * Any corner is a short staircase. The scale that the plane leaves out must therefore be this
   * much straighter than the plane's own to be chosen.
   */
  private static final double STAIRCASE_HANDICAP = 1.5;

  /** Returns the borders of a fit, in a fixed order. */
  static List<Border> of(Segmentation fit) {
    Grid grid = fit.grid();
    int width = grid.columnCount();
    Map<Long, List<Edge>> byPair = new TreeMap<>();
    for (int row = 0; row < grid.rowCount(); row++) {
      walk(fit, row * width, 1, width, byPair);
    }
    for (int column = 0; column < width; column++) {
      walk(fit, column, width, grid.rowCount(), byPair);
    }
    return byPair.values().stream().map(edges -> describe(fit, edges)).toList();
  }

  /** Returns the cases in the cells on both sides of each edge. */
  double cases(Grid grid) {
    double sum = 0;
    for (Edge edge : edges) {
      sum += grid.cases(edge.lowCell()) + grid.cases(edge.highCell());
    }
    return sum;
  }

  static long pair(int one, int other) {
    return (long) Math.min(one, other) << Integer.SIZE | Math.max(one, other);
  }

  /** Averages something over the border, by length. */
  static double mean(List<Edge> edges, ToDoubleFunction<Edge> value) {
    double sum = 0;
    double length = 0;
    for (Edge edge : edges) {
      sum += edge.length() * value.applyAsDouble(edge);
      length += edge.length();
    }
    return sum / length;
  }

  private static void walk(
      Segmentation fit, int first, int stride, int count, Map<Long, List<Edge>> byPair) {
    int previous = -1;
    for (int cell = first; cell < first + stride * count; cell += stride) {
      if (fit.segmentOf(cell) < 0) {
        continue;
      }
      if (previous >= 0 && fit.segmentOf(previous) != fit.segmentOf(cell)) {
        byPair
            .computeIfAbsent(
                pair(fit.segmentOf(previous), fit.segmentOf(cell)), key -> new ArrayList<>())
            .add(Edge.between(fit.grid(), previous, cell));
      }
      previous = cell;
    }
  }

  private static Border describe(Segmentation fit, List<Edge> edges) {
    Plane plane = fit.grid().plane();
    BorderCourse course = course(plane, edges);
    int low = fit.segmentOf(edges.get(0).lowCell());
    int high = fit.segmentOf(edges.get(0).highCell());
    double direction =
        mean(
            edges,
            edge ->
                edge.crossing(plane, course.axis())
                    * (fit.segmentOf(edge.lowCell()) == low ? 1 : -1));
    return direction >= 0
        ? new Border(low, high, course, edges)
        : new Border(high, low, course, edges);
  }

  private static BorderCourse course(Plane plane, List<Edge> edges) {
    Dimension rows = plane.rows();
    if (rows == null) {
      return new BorderCourse(plane.columns(), edges.get(0).x0(), 0, null, 0, 0);
    }
    Dimension axis = plane.columns();
    double least = Double.POSITIVE_INFINITY;
    for (Dimension scale : Dimension.values()) {
      boolean own = scale == plane.columns() || scale == rows;
      double score = spread(plane, edges, scale) * (own ? 1 : STAIRCASE_HANDICAP);
      if (score < least) {
        least = score;
        axis = scale;
      }
    }
    Dimension along = axis == plane.columns() ? rows : plane.columns();
    return new BorderCourse(
        axis,
        median(plane, edges, axis),
        spread(plane, edges, axis),
        along,
        edges.stream().mapToDouble(edge -> edge.start(plane, along)).min().orElseThrow(),
        edges.stream().mapToDouble(edge -> edge.end(plane, along)).max().orElseThrow());
  }

  /** The standard deviation over all points of the border: between its edges, and along each. */
  private static double spread(Plane plane, List<Edge> edges, Dimension scale) {
    // Measured from one of the edges, so that a straight border gives exactly 0.
    double origin = edges.get(0).middle(plane, scale);
    double centre = mean(edges, edge -> edge.middle(plane, scale) - origin);
    return Math.sqrt(
        mean(
            edges,
            edge -> {
              double between = edge.middle(plane, scale) - origin - centre;
              double along = edge.end(plane, scale) - edge.start(plane, scale);
              return between * between + along * along / 12;
            }));
  }

  private static double median(Plane plane, List<Edge> edges, Dimension scale) {
    List<Edge> sorted = new ArrayList<>(edges);
    sorted.sort(Comparator.comparingDouble(edge -> edge.middle(plane, scale)));
    double rest = edges.stream().mapToDouble(Edge::length).sum() / 2;
    int index = 0;
    while (index < sorted.size() - 1 && rest > sorted.get(index).length()) {
      rest -= sorted.get(index++).length();
    }
    return sorted.get(index).middle(plane, scale);
  }
}
