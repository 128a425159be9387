package org.cohortwatch.internal.commands.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.cohortwatch.estimator.fit.Interval;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/** Builds one row of a result file, which starts with the stratum. */
final class ResultRow {

  /** The header of the cells that {@link #spans} adds. */
  static final String SPANS = "age_from,age_to,period_from,period_to,cohort_from,cohort_to";

  private final List<@Nullable Object> cells = new ArrayList<>();

  ResultRow(String stratum) {
    cells.add(stratum);
  }

  static String name(@Nullable Dimension dimension) {
    return dimension == null ? "" : dimension.name().toLowerCase(Locale.ROOT);
  }

  ResultRow add(@Nullable Object... more) {
    cells.addAll(Arrays.asList(more));
    return this;
  }

  ResultRow interval(Interval interval) {
    return add(interval.estimate(), interval.lower(), interval.upper());
  }

  ResultRow spans(Function<Dimension, @Nullable Span> spans) {
    for (Dimension dimension : Dimension.values()) {
      Span span = spans.apply(dimension);
      add(span == null ? Double.NaN : span.from(), span == null ? Double.NaN : span.to());
    }
    return this;
  }

  /** Adds spans of which only one interval of an axis is given, or none if there is no axis. */
  ResultRow spans(@Nullable Axis axis, int index) {
    return spans(scale -> axis != null && scale == axis.dimension() ? axis.span(index) : null);
  }

  List<@Nullable Object> list() {
    return cells;
  }
}
