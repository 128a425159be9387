package org.cohortwatch.estimator.internal.watch;

import org.cohortwatch.estimator.surveillance.CohortEffect;
import org.jspecify.annotations.Nullable;

/**
 * An event in the life of one cohort effect.
 *
 * @param number names the effect within its stratum
 * @param sequence counts the events of this effect, from 1
 * @param material false for an update that only brings the evidence up to date
 * @param baseline true for an effect that was already there at the first look
 * @param throughYear the last calendar year of data in this look
 * @param effect the evidence; null if it can no longer be measured, and the statement is the last
 */
public record AlertEvent(
    int number,
    int sequence,
    Status status,
    boolean material,
    boolean baseline,
    int throughYear,
    AlertStatement statement,
    @Nullable CohortEffect effect,
    String message) {

  /** An alert is raised once, then updated at each look, and perhaps withdrawn. */
  public enum Status {
    RAISED,
    UPDATED,
    WITHDRAWN
  }
}
