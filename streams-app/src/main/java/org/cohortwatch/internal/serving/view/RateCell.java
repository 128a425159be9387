package org.cohortwatch.internal.serving.view;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import org.cohortwatch.avro.Trend;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.trends.Figure;
import org.cohortwatch.estimator.trends.Measure;

/**
 * One age group in one period, not masked. All trends that are shown are computed from these.
 *
 * @param ageTo infinite for an open group
 */
public record RateCell(
    double ageFrom,
    double ageTo,
    double periodFrom,
    double periodTo,
    double cases,
    double personYears) {

  /** Returns the cell of an age-specific rate, and nothing for any other row. */
  public static Optional<RateCell> of(Trend row) {
    if (!row.getMeasure().equals(Measure.AGE_SPECIFIC_RATE.toString())
        || row.getAgeFrom() == null
        || row.getPeriodFrom() == null
        || row.getPeriodTo() == null
        || row.getCases() == null
        || row.getPersonYears() == null) {
      return Optional.empty();
    }
    return Optional.of(
        new RateCell(
            row.getAgeFrom(),
            requireNonNullElse(row.getAgeTo(), Double.POSITIVE_INFINITY),
            row.getPeriodFrom(),
            row.getPeriodTo(),
            row.getCases(),
            row.getPersonYears()));
  }

  /** Returns the cell of an age-specific rate. */
  public static RateCell of(Figure rate) {
    return new RateCell(
        rate.ages().from(),
        rate.ages().to(),
        rate.period().from(),
        rate.period().to(),
        rate.cases(),
        rate.personYears());
  }

  Block block() {
    return new Block(new Span(ageFrom, ageTo), new Span(periodFrom, periodTo), null);
  }
}
