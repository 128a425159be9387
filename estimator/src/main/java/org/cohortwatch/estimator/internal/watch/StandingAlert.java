package org.cohortwatch.estimator.internal.watch;

import org.cohortwatch.estimator.surveillance.CohortPattern;
import org.jspecify.annotations.Nullable;

/**
 * An alert that is raised and not withdrawn.
 *
 * @param number names the effect within its stratum, from 1; never reused
 * @param sequence counts its events so far
 * @param baseline true if it was already there at the first look
 * @param pattern what is measured at each look; null for an alert that release 1.0 raised
 * @param reported what its last material event said
 * @param untilYear the last year of an effect that has ended; null while it lasts
 */
public record StandingAlert(
    int number,
    int sequence,
    boolean baseline,
    @Nullable CohortPattern pattern,
    AlertStatement reported,
    @Nullable Integer untilYear) {}
