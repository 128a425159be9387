package org.cohortwatch.estimator.internal.step;

import org.jspecify.annotations.Nullable;

/**
 * The segmenting half of a step.
 *
 * @param message why there is no fit, or warnings about it
 * @param surfaces null if nothing was fitted
 * @param auditAgreed whether a cold fit agreed with the warm one; null if there was no audit
 */
public record Refit(
    Status status,
    @Nullable String message,
    Views views,
    @Nullable FittedSurfaces surfaces,
    @Nullable Boolean auditAgreed) {

  /** Whether there was anything to fit. */
  public enum Status {
    FITTED,
    NO_CASES,
    NO_PERSON_YEARS,
    SINGLE_CELL,
    FAILED
  }

  /** A failed fit leaves the last good one standing. */
  static Refit failed(Views views, String why) {
    return new Refit(Status.FAILED, why, views, null, null);
  }
}
