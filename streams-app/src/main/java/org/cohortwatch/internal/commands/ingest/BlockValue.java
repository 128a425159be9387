package org.cohortwatch.internal.commands.ingest;

import org.apache.avro.specific.SpecificRecord;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.Exposure;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/**
 * A case count or an exposure.
 *
 * @param amount NaN if it is suppressed or unknown
 */
record BlockValue(String stratum, Span age, Span period, @Nullable Span cohort, double amount) {

  /** Returns null for a tombstone, and for a record whose spans the monitor has rejected. */
  static @Nullable BlockValue of(@Nullable SpecificRecord value) {
    try {
      if (value instanceof CaseCount it) {
        return new BlockValue(
            it.getStratum(),
            span(it.getAgeFrom(), it.getAgeTo()),
            new Span(it.getPeriodFrom(), it.getPeriodTo()),
            it.getCohortFrom() == null ? null : span(it.getCohortFrom(), it.getCohortTo()),
            it.getCases() == null ? Double.NaN : it.getCases());
      }
      return value instanceof Exposure it
          ? new BlockValue(
              it.getStratum(),
              span(it.getAgeFrom(), it.getAgeTo()),
              new Span(it.getPeriodFrom(), it.getPeriodTo()),
              it.getCohortFrom() == null ? null : span(it.getCohortFrom(), it.getCohortTo()),
              it.getPersonYears() == null ? Double.NaN : it.getPersonYears())
          : null;
    } catch (IllegalArgumentException rejected) {
      return null;
    }
  }

  Block block() {
    return new Block(age, period, cohort);
  }

  double knownAmount() {
    return Double.isNaN(amount) ? 0 : amount;
  }

  private static Span span(double from, @Nullable Double to) {
    return to == null ? Span.open(from) : new Span(from, to);
  }
}
