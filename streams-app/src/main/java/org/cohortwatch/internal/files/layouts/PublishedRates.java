package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.NumberParser;
import org.cohortwatch.internal.files.labels.NumberParser.Readings;
import org.cohortwatch.internal.files.labels.Words;

/** Derives person-years from counts and their rates, in a run that has no population. */
final class PublishedRates {

  /** A rate per person-year, and half of its last digit as a share of it. */
  private record Rate(double value, double error) {}

  private final Map<List<Object>, Rate> rates = new HashMap<>();
  private final List<Double> errors = new ArrayList<>();

  /** Tells whether a name is that of a plain rate, and not of a bound or a standardised one. */
  static boolean isCrude(String name) {
    return ColumnKind.isRate(name)
        && !Words.ofHeader(name)
            .matches(
                ".*(standard|adjust|cumul|error|interval|lower|upper|\\b([ew]?as[im]?r|[lu]?c[il]|se|sd)\\b).*");
  }

  /** Takes the rate of a cell, per so many person-years. */
  void add(List<Object> cell, String text, double base, NumberParser numbers) {
    double value = NumberParser.readings(text) == Readings.NONE ? 0 : numbers.number(text);
    if (value > 0) {
      int decimals =
          value == Math.rint(value) && !text.matches(".*[.,]0{1,2}")
              ? 0
              : text.replaceFirst(".*[.,]", "").length();
      rates.put(cell, new Rate(value / base, 0.5 / Math.pow(10, decimals) / value));
    }
  }

  boolean isEmpty() {
    return rates.isEmpty();
  }

  /** Returns cases / rate, or NaN if there is no case or no rate. */
  double personYears(List<Object> cell, double cases) {
    Rate rate = rates.get(cell);
    if (rate == null || !(cases > 0)) {
      return Double.NaN;
    }
    errors.add(100 * rate.error);
    return Math.rint(cases / rate.value * 100) / 100;
  }

  String exactness() {
    Collections.sort(errors);
    return errors.isEmpty()
        ? "No person-years can be derived from its rates."
        : String.format(
            Locale.ROOT,
            "The person-years are derived as count / rate. The rounding of the rates leaves them exact to %.2g%% in the median cell, and to %.2g%% in the worst.",
            errors.get(errors.size() / 2),
            errors.get(errors.size() - 1));
  }
}
