package org.cohortwatch.estimator.surveillance;

import org.cohortwatch.estimator.lexis.Span;

/**
 * A lasting step in the log rate of a band of cohorts or of ages.
 *
 * @param period the first period that it affects
 */
record BandStep(boolean ofCohorts, Span band, int period) {

  Span scale(LexisCell cell) {
    return ofCohorts ? cell.cohort() : cell.age();
  }

  /**
   * Tells whether another step is part of this one's change. A change with soft edges, or one that
   * grows or wanes, takes several steps in much the same band.
   */
  boolean includes(BandStep other) {
    return ofCohorts == other.ofCohorts
        && other.period >= period - 1
        && 2 * Spans.shared(band, other.band) >= Math.min(band.width(), other.band.width());
  }

  /** Returns the share of a cell's people whom the step affects. */
  double share(Observations data, int cell) {
    return data.periods.of[cell] < period ? 0 : Spans.share(scale(data.cells.get(cell)), band);
  }
}
