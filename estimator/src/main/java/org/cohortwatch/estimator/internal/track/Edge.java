package org.cohortwatch.estimator.internal.track;

import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;

/**
 * The line between two cells of one row or column, with nothing but empty cells between them. It
 * runs from (x0, y0) to (x1, y1), where x is the time of the columns and y that of the rows.
 *
 * @param lowCell the cell with the lower index
 */
record Edge(int lowCell, int highCell, double x0, double y0, double x1, double y1) {

  static Edge between(Grid grid, int lowCell, int highCell) {
    int width = grid.columnCount();
    int row = lowCell / width;
    int column = lowCell % width;
    if (highCell / width == row) {
      double x = (grid.columns().cut(column + 1) + grid.columns().cut(highCell % width)) / 2;
      return new Edge(
          lowCell,
          highCell,
          x,
          CellRectangle.rowCut(grid, row),
          x,
          CellRectangle.rowCut(grid, row + 1));
    }
    double y =
        (CellRectangle.rowCut(grid, row + 1) + CellRectangle.rowCut(grid, highCell / width)) / 2;
    return new Edge(
        lowCell, highCell, grid.columns().cut(column), y, grid.columns().cut(column + 1), y);
  }

  double length() {
    return x1 - x0 + y1 - y0;
  }

  double start(Plane plane, Dimension scale) {
    return time(plane, scale, x0, y0);
  }

  double end(Plane plane, Dimension scale) {
    return time(plane, scale, x1, y1);
  }

  double middle(Plane plane, Dimension scale) {
    return (start(plane, scale) + end(plane, scale)) / 2;
  }

  /** How a time changes on the way from the low cell to the high one: by 1, 0 or -1. */
  double crossing(Plane plane, Dimension scale) {
    return x0 == x1 ? time(plane, scale, 1, 0) : time(plane, scale, 0, 1);
  }

  /** The scale that the plane leaves out follows from period = cohort + age. */
  private static double time(Plane plane, Dimension scale, double x, double y) {
    if (scale == plane.columns()) {
      return x;
    }
    if (scale == plane.rows()) {
      return y;
    }
    return switch (scale) {
      case PERIOD -> x + y;
      case COHORT -> y - x;
      case AGE -> x - y;
    };
  }
}
