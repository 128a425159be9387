package org.cohortwatch.estimator.fit;

import java.util.Arrays;
import java.util.Optional;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Grid;

/** The segments of an earlier fit, laid over today's grid. New cells take the nearest old one's. */
final class EarlierSegments {

  private final int[] segmentOfCell;
  private final double[] rates;
  private final double coverage;

  private EarlierSegments(int[] segmentOfCell, double[] rates, double coverage) {
    this.coverage = coverage;
    this.segmentOfCell = segmentOfCell;
    this.rates = rates;
  }

  /** Returns nothing if the start is damaged, has no case, or shares no cell with the grid. */
  static Optional<EarlierSegments> of(WarmStart start, Grid grid) {
    if (start.version() != WarmStart.VERSION || !start.plane().equals(grid.plane().toString())) {
      return Optional.empty();
    }
    double[] columnCuts = start.columnCuts();
    double[] rowCuts = start.rowCuts();
    double[] rates = start.rates();
    int oldColumns = columnCuts.length - 1;
    int[] old = expand(start.runs(), (long) oldColumns * Math.max(1, rowCuts.length - 1), rates);
    if (old.length == 0 || !areRates(rates) || !(start.penalty() > 0)) {
      return Optional.empty();
    }
    Axis axis = grid.rows();
    int[] rows = axis == null ? new int[1] : locate(axis, rowCuts);
    int[] columns = locate(grid.columns(), columnCuts);
    int[] segments = new int[grid.size()];
    double covered = 0;
    for (int cell = 0; cell < segments.length; cell++) {
      int row = rows[cell / columns.length];
      int column = columns[cell % columns.length];
      segments[cell] = row < 0 || column < 0 ? -1 : old[row * oldColumns + column];
      covered += segments[cell] >= 0 && grid.hasData(cell) ? 1 : 0;
    }
    return spread(segments, columns.length)
        ? Optional.of(new EarlierSegments(segments, rates, covered / grid.cellsWithData()))
        : Optional.empty();
  }

  /** The share of today's cells with data that had data then. */
  double coverage() {
    return coverage;
  }

  /** Every cell has a segment here, with or without data. */
  int[] segmentOfCell() {
    return segmentOfCell;
  }

  /** A segment without cases starts a little below the lowest of the other rates. */
  double[] logRateOfCell() {
    double floor = Arrays.stream(rates).filter(rate -> rate > 0).min().orElseThrow() / 4;
    double[] logs = Arrays.stream(rates).map(rate -> Math.log(Math.max(rate, floor))).toArray();
    return Arrays.stream(segmentOfCell).mapToDouble(segment -> logs[segment]).toArray();
  }

  private static boolean areRates(double[] rates) {
    return Arrays.stream(rates).allMatch(rate -> rate >= 0 && Double.isFinite(rate))
        && Arrays.stream(rates).anyMatch(rate -> rate > 0);
  }

  /** The segment of each old cell; empty unless the runs cover the old grid exactly. */
  private static int[] expand(int[] runs, long size, double[] rates) {
    int[] cells = new int[size > 0 && size <= Grid.MAX_CELLS ? (int) size : 0];
    int filled = 0;
    for (int i = 0; i + 1 < runs.length; i += 2) {
      if (runs[i] >= rates.length || runs[i + 1] < 0 || runs[i + 1] > cells.length - filled) {
        return new int[0];
      }
      Arrays.fill(cells, filled, filled + runs[i + 1], runs[i]);
      filled += runs[i + 1];
    }
    return filled == cells.length ? cells : new int[0];
  }

  /** The old interval that holds the midpoint of each new one, or -1. */
  private static int[] locate(Axis axis, double[] oldCuts) {
    int[] old = new int[axis.size()];
    for (int i = 0; i < old.length; i++) {
      int found = Arrays.binarySearch(oldCuts, axis.span(i).midpoint());
      int index = found >= 0 ? found : -found - 2;
      old[i] = index < oldCuts.length - 1 ? index : -1;
    }
    return old;
  }

  /** Fills the cells without a segment breadth first, and tells whether any had one. */
  static boolean spread(int[] segments, int columns) {
    int[] queue = new int[segments.length];
    int size = 0;
    for (int cell = 0; cell < segments.length; cell++) {
      if (segments[cell] >= 0) {
        queue[size++] = cell;
      }
    }
    int[] steps = {columns, -columns, 1, -1};
    for (int head = 0; head < size && size < segments.length; head++) {
      int cell = queue[head];
      for (int side = 0; side < steps.length; side++) {
        int other = cell + steps[side];
        boolean inside =
            other >= 0
                && other < segments.length
                && (side < 2 || other / columns == cell / columns);
        if (inside && segments[other] < 0) {
          segments[other] = segments[cell];
          queue[size++] = other;
        }
      }
    }
    return size > 0;
  }
}
