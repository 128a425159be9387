package org.cohortwatch.estimator.internal.solver;

import java.util.Arrays;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * Puts back the small peaks that a {@link BorderPolish} wears away. Ten cells have fourteen sides,
 * and even a threefold peak on 30 cases cannot pay for so much border.
 *
 * <p>This is a scan statistic (Kulldorff, 1997). Each small rectangle inside an area is tried as an
 * area of its own, and the best is kept if its log-likelihood ratio exceeds what chance gives among
 * so many. It must also be steep, or every smooth trend in a big registry would yield some.
 */
public final class SmallPeaks {

  private static final int LONGEST_SIDE = 10;
  private static final int MOST_CELLS = 20;
  private static final int MOST_PEAKS = 20;
  private static final double MIN_RATIO = 2;

  /** Fewer may be the last few people at risk, whose events look like a tenfold rate. */
  private static final double MIN_CASES = 10;

  /**
   * Among n cells, chance gives a log-likelihood ratio above log n + this in a few grids of 100.
   */
  private static final double EVIDENCE = 4;

  private final Partition partition;
  private final Grid grid;
  private final double minRatio;

  /** By cell; -1 outside the lattice. */
  private final int[] area;

  private double bestGain;
  private int bestCorner = -1;
  private int bestHeight;
  private int bestWidth;

  private SmallPeaks(Partition partition, double minRatio) {
    this.partition = partition;
    this.grid = partition.grid();
    this.minRatio = minRatio;
    area = new int[grid.size()];
    Arrays.setAll(
        area, cell -> partition.lattice.nodeOfCell[cell] < 0 ? -1 : partition.areaOf(cell));
    bestGain = Math.log(grid.cellsWithData()) + EVIDENCE;
  }

  /** Returns a partition with its peaks cut out. In one dimension the polish wears none away. */
  public static Partition apply(Partition start, double minStep) {
    Partition partition = start;
    boolean plane = start.grid().rowCount() > 1 && start.grid().columnCount() > 1;
    for (int count = 0; plane && count < MOST_PEAKS; count++) {
      Partition next = new SmallPeaks(partition, Math.max(MIN_RATIO, minStep)).withBestPeak();
      // There was no peak, or it would cut its area in two.
      if (next.areas.size != partition.areas.size + 1) {
        break;
      }
      partition = next;
    }
    return partition;
  }

  private Partition withBestPeak() {
    int columns = grid.columnCount();
    boolean[] inner = new boolean[area.length];
    for (int cell = 0; cell < inner.length; cell++) {
      inner[cell] = isInner(cell);
    }
    for (int top = 0; top < grid.rowCount(); top++) {
      scanFrom(top, inner);
    }
    if (bestCorner < 0) {
      return partition;
    }
    for (int row = 0; row < bestHeight; row++) {
      int from = bestCorner + row * columns;
      Arrays.fill(area, from, from + bestWidth, partition.areas.size);
    }
    return Partition.of(partition.lattice, area);
  }

  /** Tries the rectangles that start in a row. A column that is not all inner cells sums to NaN. */
  private void scanFrom(int top, boolean[] inner) {
    int columns = grid.columnCount();
    double[] columnCases = new double[columns];
    double[] columnYears = new double[columns];
    for (int height = 1; height <= Math.min(LONGEST_SIDE, grid.rowCount() - top); height++) {
      for (int column = 0; column < columns; column++) {
        int cell = (top + height - 1) * columns + column;
        columnCases[column] += inner[cell] ? grid.cases(cell) : Double.NaN;
        columnYears[column] += grid.personYears(cell);
      }
      for (int left = 0; left < columns; left++) {
        int widest = Math.min(columns - left, Math.min(LONGEST_SIDE, MOST_CELLS / height));
        double cases = 0;
        double time = 0;
        for (int width = 1; width <= widest && !Double.isNaN(cases); width++) {
          cases += columnCases[left + width - 1];
          time += columnYears[left + width - 1];
          if (cases >= MIN_CASES) {
            consider(top * columns + left, height, width, cases, time);
          }
        }
      }
    }
  }

  private void consider(int corner, int height, int width, double cases, double time) {
    double allCases = partition.areas.cases[area[corner]];
    double allTime = partition.areas.personYears[area[corner]];
    if (cases * allTime < minRatio * allCases * time) {
      return;
    }
    double gain =
        Partition.loss(allCases, allTime)
            - Partition.loss(cases, time)
            - Partition.loss(allCases - cases, allTime - time);
    if (gain > bestGain) {
      bestGain = gain;
      bestCorner = corner;
      bestHeight = height;
      bestWidth = width;
    }
  }

  /** Tells whether a cell is in the lattice, and touches no other area. */
  private boolean isInner(int cell) {
    int columns = grid.columnCount();
    return area[cell] >= 0
        && (cell % columns == 0 || joins(cell, cell - 1))
        && (cell % columns == columns - 1 || joins(cell, cell + 1))
        && (cell < columns || joins(cell, cell - columns))
        && (cell + columns >= area.length || joins(cell, cell + columns));
  }

  private boolean joins(int cell, int neighbour) {
    return area[neighbour] < 0 || area[neighbour] == area[cell];
  }
}
