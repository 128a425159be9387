package org.cohortwatch.estimator.internal.solver;

import java.util.Arrays;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * The Poisson fit of rate = column effect x row effect x ratio of the cell's segment, for given
 * segments. The main effects and the ratios are improved in turn. Immutable.
 */
public final class JointFit {

  /** The largest change of a log ratio at which the fit stops. */
  private static final double TOLERANCE = 1e-6;

  private static final int MAX_ROUNDS = 100;

  private final Grid expected;
  private final double[] ratioOfCell;

  private JointFit(Grid expected, double[] ratioOfCell) {
    this.expected = expected;
    this.ratioOfCell = ratioOfCell;
  }

  /** Fits a grid, given each cell's segment. Those of cells without data are not read. */
  public static JointFit of(Grid grid, int[] segmentOfCell) {
    double[] ratios = new double[grid.size()];
    if (grid.totalCases() == 0) {
      return new JointFit(grid, ratios);
    }
    MainEffects effects = MainEffects.of(grid, grid::cases);
    effects.fit();
    double[] expected = effects.expected();
    Arrays.fill(ratios, 1);
    for (int round = 0;
        updateRatios(grid, segmentOfCell, expected, ratios) > TOLERANCE && round < MAX_ROUNDS;
        round++) {
      effects.stepBeside(ratios);
      expected = effects.expected();
    }
    double background = ratios[cellOfLargestSegment(grid, segmentOfCell, ratios)];
    for (int cell = 0; cell < ratios.length; cell++) {
      expected[cell] *= background;
      ratios[cell] /= background;
    }
    return new JointFit(grid.withPersonYears(expected), ratios);
  }

  /** Returns the cases over what the main effects expect, where the largest segment has ratio 1. */
  public Grid expected() {
    return expected;
  }

  /**
   * Returns the cases over other main effects, which fit as well and leave less border.
   *
   * <p>A step along a whole cut between two columns or rows can belong to the main effect or to the
   * interaction. The main effect takes the median step along each cut, which leaves the interaction
   * the least sum of absolute steps. Without this, a patch would keep the cross of shadows that it
   * first casts along its rows and columns.
   */
  public Grid expectedWithFewestBorders() {
    int columns = expected.columnCount();
    double[] byColumn = medianSteps(columns, 1, expected.rowCount(), columns);
    double[] byRow = medianSteps(expected.rowCount(), columns, columns, 1);
    double[] moved = new double[expected.size()];
    Arrays.setAll(
        moved,
        cell -> expected.personYears(cell) * byColumn[cell % columns] * byRow[cell / columns]);
    return expected.withPersonYears(moved);
  }

  /** The running product of the median steps from each line of cells to the next. */
  private double[] medianSteps(int lines, int toNextLine, int cellsInLine, int toNextCell) {
    double[] product = new double[lines];
    double[] steps = new double[cellsInLine];
    product[0] = 1;
    for (int line = 1; line < lines; line++) {
      int count = 0;
      for (int i = 0; i < cellsInLine; i++) {
        int cell = line * toNextLine + i * toNextCell;
        if (ratioOfCell[cell] > 0 && ratioOfCell[cell - toNextLine] > 0) {
          steps[count++] = ratioOfCell[cell] / ratioOfCell[cell - toNextLine];
        }
      }
      Arrays.sort(steps, 0, count);
      // Of two middle values, any step between them is a median. The smallest is taken.
      double median =
          count == 0 ? 1 : Math.max(steps[(count - 1) / 2], Math.min(steps[count / 2], 1));
      product[line] = product[line - 1] * median;
    }
    return product;
  }

  /**
   * Sets each cell's ratio to its segment's cases over expected, and returns the largest change.
   */
  private static double updateRatios(
      Grid grid, int[] segmentOfCell, double[] expected, double[] ratios) {
    int segments = Arrays.stream(segmentOfCell).max().orElseThrow() + 1;
    double[] cases = new double[segments];
    double[] sums = new double[segments];
    for (int cell = 0; cell < ratios.length; cell++) {
      if (expected[cell] > 0 && segmentOfCell[cell] >= 0) {
        cases[segmentOfCell[cell]] += grid.cases(cell);
        sums[segmentOfCell[cell]] += expected[cell];
      }
    }
    double change = 0;
    for (int cell = 0; cell < ratios.length; cell++) {
      int segment = segmentOfCell[cell];
      double ratio = expected[cell] > 0 && segment >= 0 ? cases[segment] / sums[segment] : 0;
      change = ratio > 0 ? Math.max(change, Math.abs(ratio / ratios[cell] - 1)) : change;
      ratios[cell] = ratio;
    }
    return change;
  }

  /** Among the segments that have cases. */
  private static int cellOfLargestSegment(Grid grid, int[] segmentOfCell, double[] ratios) {
    int[] sizes = new int[Arrays.stream(segmentOfCell).max().orElseThrow() + 1];
    int largest = 0;
    int most = 0;
    for (int cell = 0; cell < grid.size(); cell++) {
      if (ratios[cell] > 0 && ++sizes[segmentOfCell[cell]] > most) {
        most = sizes[segmentOfCell[cell]];
        largest = cell;
      }
    }
    return largest;
  }
}
