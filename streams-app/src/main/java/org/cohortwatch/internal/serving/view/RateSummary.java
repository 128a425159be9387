package org.cohortwatch.internal.serving.view;

import java.util.List;
import java.util.Optional;
import org.cohortwatch.estimator.trends.Measure;
import org.cohortwatch.internal.serving.view.TrendsView.Row;
import org.jspecify.annotations.Nullable;

/**
 * A stratum's rate over time, for its line in the overview. It is standardised to the first
 * standard of its trends.
 *
 * @param at the middle of each period
 * @param rates the rate in each; NaN, which is null in JSON, if it is masked
 * @param latest the rate of the last period
 * @param change its recent change, in per cent a year
 */
public record RateSummary(
    String stratum, List<Double> at, List<Double> rates, Row latest, @Nullable Row change) {

  /** Returns nothing for a stratum without a standardised rate. */
  public static Optional<RateSummary> of(TrendsView trends) {
    return trends.figures().stream()
        .filter(row -> row.is(Measure.STANDARDISED_RATE))
        .findFirst()
        .map(Row::standard)
        .map(standard -> of(trends, standard));
  }

  private static RateSummary of(TrendsView trends, String standard) {
    List<Row> rows =
        trends.figures().stream().filter(row -> standard.equals(row.standard())).toList();
    List<Row> rates = rows.stream().filter(row -> row.is(Measure.STANDARDISED_RATE)).toList();
    return new RateSummary(
        trends.stratum(),
        rates.stream().map(Row::at).toList(),
        rates.stream().map(Row::value).toList(),
        rates.get(rates.size() - 1),
        rows.stream().filter(row -> row.is(Measure.STANDARDISED_CHANGE)).findFirst().orElse(null));
  }
}
