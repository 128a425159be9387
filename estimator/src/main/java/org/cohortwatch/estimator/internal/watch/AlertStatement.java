package org.cohortwatch.estimator.internal.watch;

import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.surveillance.AgeChange;
import org.cohortwatch.estimator.surveillance.CohortEffect;
import org.cohortwatch.estimator.surveillance.Comparison;
import org.jspecify.annotations.Nullable;

/**
 * What an alert says of some cohorts.
 *
 * @param sinceYear the onset; null if the cohorts have differed since they entered
 */
public record AlertStatement(Span cohorts, @Nullable Integer sinceYear, Comparison comparison) {

  static AlertStatement of(CohortEffect effect) {
    return new AlertStatement(
        effect.pattern().cohorts(), effect.pattern().sinceYear(), effect.comparison());
  }

  /** Takes the cohorts that were at the ages of a change, from its first year through another. */
  static AlertStatement of(AgeChange change, int throughYear) {
    Span ages = change.ages();
    int since = change.sinceYear();
    Span cohorts =
        new Span(since + 0.5 - ages.to(), Math.max(since, throughYear) + 0.5 - ages.from());
    return new AlertStatement(cohorts, since, change.comparison());
  }

  /** Returns the intersection of the two bands over their union; 0 if they go opposite ways. */
  double likeness(AlertStatement other) {
    Span theirs = other.cohorts;
    double shared = Math.min(cohorts.to(), theirs.to()) - Math.max(cohorts.from(), theirs.from());
    return comparison.isRise() == other.comparison.isRise() && shared > 0
        ? shared / (cohorts.width() + theirs.width() - shared)
        : 0;
  }
}
