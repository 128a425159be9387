package org.cohortwatch.internal.commands.trends;

import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.trends.Figure;
import org.cohortwatch.estimator.trends.Measure;
import org.cohortwatch.estimator.trends.Trends;

/** The headline figures of a stratum, in a few lines for the terminal. */
final class TrendSummary {

  private static final double PER = 100_000;
  private static final double SMALLEST_P_VALUE = 0.001;

  private TrendSummary() {}

  static List<String> lines(Trends trends) {
    List<String> lines = new ArrayList<>();
    List<Figure> rates = trends.figures(Measure.STANDARDISED_RATE);
    if (!rates.isEmpty()) {
      Figure last = rates.get(rates.size() - 1);
      lines.add(
          "Standardised rate in %s (%s, ages %s): %s per 100,000 (95%% interval %s to %s)"
              .formatted(
                  years(last.period()),
                  last.standard(),
                  years(last.ages()),
                  rounded(PER * last.value()),
                  rounded(PER * last.lower()),
                  rounded(PER * last.upper())));
    }
    for (Figure change : trends.figures(Measure.STANDARDISED_CHANGE)) {
      lines.add("Its change in " + years(change.period()) + ": " + perCent(change));
    }
    for (Figure drift : trends.figures(Measure.NET_DRIFT)) {
      lines.add("Net drift in " + years(drift.period()) + ": " + perCent(drift));
    }
    for (Figure test : trends.figures(Measure.COHORT_P_VALUE)) {
      lines.add("Test that age and period suffice, without cohort: " + pValue(test.value()));
    }
    for (Figure test : trends.figures(Measure.PERIOD_P_VALUE)) {
      lines.add("Test that age and cohort suffice, without period: " + pValue(test.value()));
    }
    return lines;
  }

  private static String perCent(Figure figure) {
    return String.format(
        Locale.ROOT,
        "%+.2f%% a year (%+.2f to %+.2f)",
        figure.value(),
        figure.lower(),
        figure.upper());
  }

  private static String pValue(double value) {
    return value < SMALLEST_P_VALUE ? "p < " + SMALLEST_P_VALUE : "p = " + rounded(value);
  }

  /** Whole years are written as people do, with the last one included. */
  private static String years(Span span) {
    if (span.isOpen() || span.from() % 1 != 0 || span.to() % 1 != 0) {
      return span.toString();
    }
    return plain(span.from()) + (span.width() == 1 ? "" : "-" + plain(span.to() - 1));
  }

  private static String rounded(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(3)).toPlainString()
        : "unknown";
  }
}
