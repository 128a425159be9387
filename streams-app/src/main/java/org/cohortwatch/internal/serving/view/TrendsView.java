package org.cohortwatch.internal.serving.view;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.trends.Figure;
import org.cohortwatch.estimator.trends.Measure;
import org.cohortwatch.estimator.trends.Trends;
import org.jspecify.annotations.Nullable;

/**
 * A stratum's trends, masked. Each published rate, limit and ratio is an equation in the small
 * counts, so all are computed again from {@linkplain Mask#withStandIns stand-ins}.
 *
 * @param maskedCells the age groups and periods whose counts have stand-ins
 * @param notes what was left out, and why
 */
public record TrendsView(String stratum, int maskedCells, List<Row> figures, List<String> notes) {

  /** One figure, as in the topic. NaN, which is null in JSON, is masked or does not apply. */
  public record Row(
      String measure,
      @Nullable String standard,
      double at,
      double value,
      double lower,
      double upper,
      double ageFrom,
      double ageTo,
      double periodFrom,
      double periodTo,
      double cases,
      double personYears) {

    static Row of(Figure figure, Mask mask) {
      double cases = Digits.rounded(figure.cases(), Digits.DATA);
      boolean masked = mask.hides(cases);
      return new Row(
          figure.measure().toString(),
          figure.standard(),
          figure.at(),
          masked ? Double.NaN : Digits.rounded(figure.value(), Digits.ESTIMATE),
          masked ? Double.NaN : Digits.rounded(figure.lower(), Digits.ESTIMATE),
          masked ? Double.NaN : Digits.rounded(figure.upper(), Digits.ESTIMATE),
          figure.ages().from(),
          figure.ages().to(),
          figure.period().from(),
          figure.period().to(),
          masked ? Double.NaN : cases,
          Digits.rounded(figure.personYears(), Digits.DATA));
    }

    boolean is(Measure wanted) {
      return measure.equals(wanted.toString());
    }
  }

  /** Returns trends with nothing masked. */
  public static TrendsView unmasked(String stratum, Trends trends) {
    return of(stratum, 0, trends, Mask.NONE);
  }

  /** Returns no trends, for a reason. */
  public static TrendsView none(String stratum, String reason) {
    return new TrendsView(stratum, 0, List.of(), List.of(reason));
  }

  /** Pools the masked counts by period, which keeps most crude rates true. */
  public static TrendsView of(
      String stratum, Collection<RateCell> cells, Function<Table, Trends> analysis, Mask mask) {
    return of(stratum, cells, RateCell::periodFrom, analysis, mask);
  }

  /** Pools nothing, for a file that also holds the surface, whose pools would cut across these. */
  public static TrendsView besideSurface(
      String stratum, Collection<RateCell> cells, Function<Table, Trends> analysis, Mask mask) {
    return of(stratum, cells, cell -> cell, analysis, mask);
  }

  private static TrendsView of(
      String stratum,
      Collection<RateCell> unordered,
      Function<RateCell, Object> poolOf,
      Function<Table, Trends> analysis,
      Mask mask) {
    if (unordered.isEmpty()) {
      return none(stratum, "Trends need a closed year with cases and person-years.");
    }
    List<RateCell> cells =
        unordered.stream()
            .sorted(
                Comparator.comparingDouble(RateCell::periodFrom)
                    .thenComparingDouble(RateCell::ageFrom))
            .toList();
    double[] counts = cells.stream().mapToDouble(RateCell::cases).toArray();
    double[] standIns = mask.withStandIns(counts, i -> poolOf.apply(cells.get(i)));
    Table table;
    try {
      Table.Builder builder = Table.builder();
      for (int i = 0; i < standIns.length; i++) {
        builder.add(cells.get(i).block(), standIns[i], cells.get(i).personYears());
      }
      table = builder.build();
    } catch (IllegalArgumentException overlapping) {
      return none(stratum, "The trends are being replaced by others with different age groups.");
    }
    int masked = (int) cells.stream().filter(cell -> mask.hides(cell.cases())).count();
    return of(stratum, masked, analysis.apply(table), mask);
  }

  private static TrendsView of(String stratum, int maskedCells, Trends trends, Mask mask) {
    List<Row> rows = trends.figures().stream().map(figure -> Row.of(figure, mask)).toList();
    return new TrendsView(stratum, maskedCells, rows, trends.notes());
  }
}
