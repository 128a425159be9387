package org.cohortwatch.internal.stream.topology.changes;

import org.cohortwatch.estimator.lexis.Lifelines;

/**
 * Cases and person-years in whole millionths, so that a withdrawal is exact and the order of
 * arrival does not matter.
 */
public final class FixedPoint {

  public static final long UNITS = Lifelines.UNITS_PER_YEAR;

  /** An amount that is suppressed or unknown. */
  public static final long UNKNOWN = -1;

  private FixedPoint() {}

  public static long toUnits(double amount) {
    return Math.round(amount * UNITS);
  }

  /** Returns NaN for {@link #UNKNOWN}. */
  public static double toAmount(long units) {
    return units == UNKNOWN ? Double.NaN : (double) units / UNITS;
  }
}
