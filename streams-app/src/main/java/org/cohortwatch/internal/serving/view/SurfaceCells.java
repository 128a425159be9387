package org.cohortwatch.internal.serving.view;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;

/** The parts of a surface, joined. The arrays hold only the cells with data, and are not masked. */
final class SurfaceCells {

  private static final double ROUNDING = 1e-6;

  final Surface head;
  final Plane plane;
  final int columns;
  final int rows;

  /** Each cell's place in the whole grid, ascending. */
  final int[] index;

  final double[] cases;
  final double[] personYears;

  // Each of these is empty if the fit has no such values.
  final double[] smoothRate;
  final double[] expected;
  final int[] segment;
  final int[] excessSegment;

  private final List<Surface> parts;

  SurfaceCells(List<Surface> unordered) {
    parts = unordered.stream().sorted(Comparator.comparingInt(Surface::getPart)).toList();
    head = parts.get(0);
    plane = Plane.named(head.getPlane());
    columns = head.getColumnCuts().size() - 1;
    rows = Math.max(1, head.getRowCuts().size() - 1);
    double[] exposure = joined(Surface::getPersonYears);
    index = IntStream.range(0, exposure.length).filter(i -> exposure[i] > 0).toArray();
    cases = withData(joined(Surface::getCases));
    personYears = withData(exposure);
    smoothRate = optional(Surface::getSmoothRate);
    expected = optional(Surface::getExpected);
    segment = whole(optional(Surface::getSegment));
    excessSegment = whole(optional(Surface::getExcessSegment));
  }

  /** Cells that share both segments are one pool, so that each segment is made of whole pools. */
  List<Integer> pool(int cell) {
    return List.of(
        segment.length == 0 ? 0 : segment[cell],
        excessSegment.length == 0 ? 0 : excessSegment[cell]);
  }

  /** Returns the grid of these cells with other counts. */
  Grid grid(double[] counts) {
    double[] allCounts = new double[rows * columns];
    double[] allPersonYears = new double[rows * columns];
    for (int i = 0; i < index.length; i++) {
      allCounts[index[i]] = counts[i];
      allPersonYears[index[i]] = personYears[i];
    }
    Dimension second = plane.rows();
    return Grid.of(
        plane,
        Axis.of(plane.columns(), unboxed(head.getColumnCuts())),
        second == null ? null : Axis.of(second, unboxed(head.getRowCuts())),
        allCounts,
        allPersonYears);
  }

  /**
   * Numbers each cell's level on a time scale, from 0. On the scale that the plane lacks, cells go
   * by their middles, in steps of the rows' median width.
   */
  int[] levels(Dimension scale) {
    double[] rowCuts = rows > 1 ? unboxed(head.getRowCuts()) : new double[] {0, 1};
    double[] columnCuts = unboxed(head.getColumnCuts());
    double step =
        IntStream.range(0, rows)
            .mapToDouble(row -> rowCuts[row + 1] - rowCuts[row])
            .sorted()
            .toArray()[rows / 2];
    Map<Long, Integer> numbers = new HashMap<>();
    int[] levels = new int[index.length];
    for (int i = 0; i < index.length; i++) {
      int row = index[i] / columns;
      int column = index[i] % columns;
      double first = (columnCuts[column] + columnCuts[column + 1]) / 2;
      double second = (rowCuts[row] + rowCuts[row + 1]) / 2;
      double third = scale == Dimension.PERIOD ? first + second : Math.abs(first - second);
      long key;
      if (scale == plane.columns()) {
        key = column;
      } else if (scale == plane.rows() || plane.rows() == null) {
        key = row;
      } else {
        key = (long) Math.floor(third / step + ROUNDING);
      }
      levels[i] = numbers.computeIfAbsent(key, absent -> numbers.size());
    }
    return levels;
  }

  private static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private double[] joined(Function<Surface, List<? extends Number>> field) {
    return parts.stream()
        .flatMap(part -> field.apply(part).stream())
        .mapToDouble(Number::doubleValue)
        .toArray();
  }

  private double[] optional(Function<Surface, List<? extends Number>> field) {
    double[] values = joined(field);
    for (double value : values) {
      if (value != 0) {
        return withData(values);
      }
    }
    return new double[0];
  }

  private double[] withData(double[] values) {
    return IntStream.of(index).mapToDouble(i -> values[i]).toArray();
  }

  private static int[] whole(double[] values) {
    return IntStream.range(0, values.length).map(i -> (int) values[i]).toArray();
  }
}
