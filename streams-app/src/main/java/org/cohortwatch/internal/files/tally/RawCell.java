package org.cohortwatch.internal.files.tally;

import java.util.List;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.internal.files.labels.TimeLabel;

/**
 * One cell of a table, as its own row gives it. It has a label in each of the table's {@link
 * Column}s, and NaN for an amount that is not known.
 */
public record RawCell(
    long line,
    List<String> labels,
    TimeLabel age,
    TimeLabel period,
    TimeLabel cohort,
    double cases,
    double personYears) {

  RawCell with(double otherCases, double otherPersonYears) {
    return new RawCell(line, labels, age, period, cohort, otherCases, otherPersonYears);
  }

  boolean hasAllTimes() {
    return age.hasNumbers() && period.hasNumbers() && cohort.hasNumbers();
  }

  TimeLabel time(Dimension dimension) {
    return switch (dimension) {
      case AGE -> age;
      case PERIOD -> period;
      case COHORT -> cohort;
    };
  }
}
