package org.cohortwatch.estimator.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * A grid divided into segments of constant rate, numbered from 0 in the order of their first cells.
 * The cells of a segment are connected, if need be through cells without data. Immutable.
 */
public final class Segmentation extends PenalisedFit {

  private final int[] segmentOfCell;
  private final List<Segment> segments;
  private final double scatter;
  private final boolean warm;
  private final long fingerprint;

  Segmentation(
      Grid grid,
      int[] segmentOfCell,
      double scatter,
      ChosenPenalty choice,
      boolean warm,
      long fingerprint) {
    super(grid, choice);
    this.segmentOfCell = segmentOfCell;
    this.segments = sum(grid, segmentOfCell, scatter);
    this.scatter = scatter;
    this.warm = warm;
    this.fingerprint = fingerprint;
  }

  public int segmentCount() {
    return segments.size();
  }

  public List<Segment> segments() {
    return segments;
  }

  /** Returns the number of a cell's segment, or -1 for a cell without data. */
  public int segmentOf(int cell) {
    return segmentOfCell[cell];
  }

  @Override
  public double rate(int cell) {
    return segmentOfCell[cell] < 0 ? Double.NaN : segments.get(segmentOfCell[cell]).rate();
  }

  /**
   * Returns the estimated coefficient of variation of the true rates between neighbouring cells,
   * such as 0.05 for 5%. A count with the mean m then has the variance m + (scatter m)^2. It is 0
   * if the counts look like Poisson counts, or were taken as such.
   */
  public double scatter() {
    return scatter;
  }

  /** Tells whether the search began from an earlier fit. */
  public boolean warm() {
    return warm;
  }

  /**
   * Tells whether this fit does about as well as another of the same grid and settings, such as a
   * cold audit of a warm fit. Where the true surface is smooth, many sets of borders do equally
   * well, so it compares the criterion: this one may be worse by what three segments cost, or a
   * tenth of the other's segments if that is more.
   */
  public boolean agreesWith(Segmentation other) {
    return isAsGoodAs(other, grid().equals(other.grid()));
  }

  boolean isAsGoodAs(Segmentation other, boolean sameData) {
    if (!sameData || criterion() != other.criterion()) {
      throw new IllegalArgumentException("the fits have different data or criteria");
    }
    int segments = other.segmentCount();
    double slack =
        Math.max(3, segments / 10.0) * choice().settings().scoring(grid()).perSegment(segments);
    return criterionValue() <= other.criterionValue() + slack;
  }

  /** Returns what {@link Segmenter#refit} needs of this fit. */
  public WarmStart warmStart() {
    return WarmStart.of(this, fingerprint);
  }

  int[] segmentOfCell() {
    return segmentOfCell;
  }

  Segmentation withSolves(int solves) {
    ChosenPenalty old = choice();
    ChosenPenalty counted =
        new ChosenPenalty(old.settings(), old.path(), old.best(), old.lowEnough(), solves);
    return new Segmentation(grid(), segmentOfCell, scatter, counted, warm, fingerprint);
  }

  /** A segment's dispersion is 1 + scatter^2 sum(m^2) / sum(m), where m is rate x person-years. */
  static List<Segment> sum(Grid grid, int[] segmentOfCell, double scatter) {
    int count = Arrays.stream(segmentOfCell).max().orElse(-1) + 1;
    double[] cases = new double[count];
    double[] personYears = new double[count];
    int[] cells = new int[count];
    for (int cell = 0; cell < segmentOfCell.length; cell++) {
      int segment = segmentOfCell[cell];
      if (segment >= 0) {
        cases[segment] += grid.cases(cell);
        personYears[segment] += grid.personYears(cell);
        cells[segment]++;
      }
    }
    double[] squaredShares = new double[count];
    for (int cell = 0; scatter > 0 && cell < segmentOfCell.length; cell++) {
      int segment = segmentOfCell[cell];
      if (segment >= 0) {
        double share = grid.personYears(cell) / personYears[segment];
        squaredShares[segment] += share * share;
      }
    }
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Segment(
                    cases[i],
                    personYears[i],
                    cells[i],
                    1 + scatter * scatter * cases[i] * squaredShares[i]))
        .toList();
  }
}
