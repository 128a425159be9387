package org.cohortwatch.estimator.internal.track;

import java.util.List;

/**
 * A segment as it was last published.
 *
 * @param number names it within its stratum and view, from 1; never reused
 * @param fit the fit in which it last changed
 * @param dispersion the variance of its cases over their mean. Format 1 lacks it, and it is then 1.
 */
public record TrackedSegment(
    int number,
    long fit,
    double cases,
    double personYears,
    double lower,
    double upper,
    double dispersion,
    int cellCount,
    List<CellRectangle> cells) {

  public TrackedSegment {
    cells = List.copyOf(cells);
    dispersion = Math.max(1, dispersion);
  }

  public double rate() {
    return cases / personYears;
  }
}
