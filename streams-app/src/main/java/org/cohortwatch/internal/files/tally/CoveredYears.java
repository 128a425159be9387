package org.cohortwatch.internal.files.tally;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.files.labels.YearLabels;

/** The years that a file of people covers, and whether the last of them is whole. */
public final class CoveredYears {

  private static final double MONTH = 1.0 / 12;

  /** So many cases do not stay away by chance: the probability is about 1 in 1,000. */
  private static final double MISSED_CASES = 7;

  private final long[] exits = new long[YearLabels.LAST_YEAR + 1];

  /** How far into each year its last exit lies. */
  private final double[] latest = new double[YearLabels.LAST_YEAR + 1];

  private double earliestInAnyYear = 1;
  private long total;

  /** Takes the decimal year of an event or an exit. */
  public void add(double exit) {
    int year = (int) exit;
    exits[year]++;
    total++;
    latest[year] = Math.max(latest[year], exit - year);
    earliestInAnyYear = Math.min(earliestInAnyYear, exit - year);
  }

  /** Returns the years from the first event to the last. */
  Span eventYears() {
    int first =
        IntStream.range(0, exits.length).filter(year -> exits[year] > 0).min().orElseThrow();
    return new Span(first, lastBefore(exits.length) + 1);
  }

  /** Returns the first year of a case listing that is not complete, if it has one. */
  public OptionalInt partYear() {
    boolean whole = total == 0 || completeThrough(false) == lastBefore(exits.length);
    return whole ? OptionalInt.empty() : OptionalInt.of(completeThrough(false) + 1);
  }

  /** Returns the last year that reaches into December, or has too few cases to tell. */
  int completeThrough(boolean followed) {
    int year = lastBefore(exits.length);
    while (!followed && isStray(year)) {
      year = lastBefore(year);
    }
    double rest = 1 - latest[year];
    if (rest <= MONTH) {
      return year;
    }
    if (followed) {
      return year - 1;
    }
    double spread = Arrays.stream(latest).max().orElseThrow() - earliestInAnyYear;
    boolean yearsOnly = spread < MONTH / 10 && total > 1;
    double yearly = Math.max(exits[year] / Math.max(latest[year], MONTH), (double) exits[year - 1]);
    return !yearsOnly && yearly * rest >= MISSED_CASES ? year - 1 : year;
  }

  /** A mistyped year, such as 2091 for 2019, must not close all the years up to it. */
  private boolean isStray(int year) {
    int before = lastBefore(year);
    return before > 0
        && exits[year] * 100 < total
        && (before < year - 1 || exits[year] * 20 < exits[before]);
  }

  private int lastBefore(int year) {
    int before = year - 1;
    while (before > 0 && exits[before] == 0) {
      before--;
    }
    return before;
  }
}
