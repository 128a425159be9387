package org.cohortwatch.estimator.internal.track;

import org.jspecify.annotations.Nullable;

/**
 * The border between two segments, as it was last published. It is stored.
 *
 * @param number names it within its stratum, from 1; never reused
 * @param fit the fit in which it last changed
 * @param firstFit the fit in which it appeared. Format 1 lacks it, and the last change stands in.
 * @param before the number of the younger, earlier or earlier-born segment
 * @param size null if it was stored in format 1, until the next fit
 * @param stability the share of bootstrap samples that had the border when it was last measured
 */
public record TrackedChangePoint(
    int number,
    long fit,
    long firstFit,
    BorderCourse course,
    int before,
    int after,
    double rateBefore,
    double rateAfter,
    @Nullable StepSize size,
    @Nullable Double stability) {

  public TrackedChangePoint {
    firstFit = firstFit > 0 ? firstFit : fit;
  }

  /** Returns the rate after over the rate before; null if there is no case before. */
  public @Nullable Double ratio() {
    return rateBefore > 0 ? rateAfter / rateBefore : null;
  }

  /** Returns the number of fits that it had been in when it last changed. */
  public long fitsLasted() {
    return fit - firstFit + 1;
  }

  TrackedChangePoint changedIn(long laterFit, @Nullable Double newStability) {
    return new TrackedChangePoint(
        number,
        laterFit,
        firstFit,
        course,
        before,
        after,
        rateBefore,
        rateAfter,
        size,
        newStability);
  }
}
