package org.cohortwatch.estimator.internal.track;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * Neighbouring cells, in the times of the plane, so that they mean the same on a grid that has
 * grown. In one dimension the rows are [0, 1).
 */
public record CellRectangle(double columnFrom, double columnTo, double rowFrom, double rowTo) {

  /** Covers each segment with runs along the rows, and joins equal runs of successive rows. */
  static List<List<CellRectangle>> cover(Segmentation fit) {
    Grid grid = fit.grid();
    int width = grid.columnCount();
    List<List<CellRectangle>> covers = new ArrayList<>();
    fit.segments().forEach(segment -> covers.add(new ArrayList<>()));
    int[] indexAbove = new int[width];
    for (int row = 0; row < grid.rowCount(); row++) {
      for (int from = 0, to; from < width; from = to) {
        int segment = fit.segmentOf(row * width + from);
        to = from + 1;
        while (to < width && fit.segmentOf(row * width + to) == segment) {
          to++;
        }
        if (segment >= 0) {
          CellRectangle run =
              new CellRectangle(
                  grid.columns().cut(from),
                  grid.columns().cut(to),
                  rowCut(grid, row),
                  rowCut(grid, row + 1));
          indexAbove[from] = run.addTo(covers.get(segment), indexAbove[from]);
        }
      }
    }
    return covers;
  }

  static double rowCut(Grid grid, int row) {
    Axis rows = grid.rows();
    return rows == null ? row : rows.cut(row);
  }

  /** Visits the cells of a grid whose midpoints lie in this rectangle. */
  void forEachCell(Grid grid, IntConsumer visitor) {
    Axis rows = grid.rows();
    int firstColumn = firstFrom(grid.columns(), columnFrom);
    int endColumn = firstFrom(grid.columns(), columnTo);
    int endRow = rows == null ? 1 : firstFrom(rows, rowTo);
    for (int row = rows == null ? 0 : firstFrom(rows, rowFrom); row < endRow; row++) {
      for (int column = firstColumn; column < endColumn; column++) {
        visitor.accept(row * grid.columnCount() + column);
      }
    }
  }

  /** Extends the rectangle at an index if this run continues it, and returns where the run went. */
  private int addTo(List<CellRectangle> cover, int index) {
    if (index < cover.size()) {
      CellRectangle above = cover.get(index);
      if (above.columnFrom == columnFrom && above.columnTo == columnTo && above.rowTo == rowFrom) {
        cover.set(index, new CellRectangle(columnFrom, columnTo, above.rowFrom, rowTo));
        return index;
      }
    }
    cover.add(this);
    return cover.size() - 1;
  }

  /** The first interval whose midpoint is at or after a time. */
  private static int firstFrom(Axis axis, double time) {
    int index = axis.indexOf(time);
    if (index < 0) {
      return time < axis.cut(0) ? 0 : axis.size();
    }
    return axis.span(index).midpoint() >= time ? index : index + 1;
  }
}
