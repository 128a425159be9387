package org.cohortwatch.estimator.trends;

import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.internal.solver.Cancellation;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/** The figures that need no model: crude, standardised and age-specific rates. */
final class RateFigures {

  private static final double AGE_GROUP_YEARS = 5;

  private final RateTable table;
  private final int recentYears;
  private final Consumer<String> notes;

  RateFigures(RateTable table, int recentYears, Consumer<String> notes) {
    this.table = table;
    this.recentYears = recentYears;
    this.notes = notes;
  }

  /** The crude rates cover the same ages and periods as those of the world standard. */
  List<Figure> crude() {
    RateTable allAges = completePart(StandardPopulation.WORLD).regrouped(ages -> 0);
    return series(allAges, new double[] {1}, null);
  }

  List<Figure> standardised(StandardPopulation standard) {
    RateTable groups = completePart(standard);
    return series(groups, standard.shares(groups.ages()), standard.name());
  }

  /** Single years of age are summed to five, and wider groups stay as they are. */
  List<Figure> ageSpecific() {
    RateTable groups =
        table.regrouped(
            ages ->
                ages.width() <= 1
                    ? Math.floor(ages.midpoint() / AGE_GROUP_YEARS)
                    : -1 - Math.abs(ages.from()));
    List<Figure> rates = new ArrayList<>();
    for (int period = 0; period < groups.periods().size(); period++) {
      Cancellation.check();
      for (int age = 0; age < groups.ages().size(); age++) {
        if (groups.hasRate(age, period)) {
          double cases = groups.cases(age, period);
          double personYears = groups.personYears(age, period);
          IntervalEstimate rate = RateIntervals.exact(cases, personYears);
          Span years = groups.periods().get(period);
          Span ages = groups.ages().get(age);
          rates.add(rate(Measure.AGE_SPECIFIC_RATE, rate, ages, years, null, cases, personYears));
        }
      }
    }
    return rates;
  }

  private RateTable completePart(StandardPopulation standard) {
    RateTable groups = table.regrouped(standard::groupOf);
    if (groups.ages().isEmpty()) {
      notes.accept("The standard " + standard.name() + " has none of the ages in the data.");
      return groups;
    }
    RateTable part = groups.completePart();
    if (part.ages().size() < groups.ages().size()) {
      notes.accept(
          "Rates by period cover only the ages %s, since others often lack a count or person-years."
              .formatted(whole(part.ages())));
    }
    List<Span> leftOut = new ArrayList<>(groups.periods());
    leftOut.removeAll(part.periods());
    if (!leftOut.isEmpty()) {
      notes.accept(
          "Periods in which an age group lacks a count or person-years have no rate: %s of %s, the first from %s."
              .formatted(leftOut.size(), groups.periods().size(), plain(leftOut.get(0).from())));
    }
    return part;
  }

  private List<Figure> series(RateTable groups, double[] shares, @Nullable String standard) {
    List<Figure> figures = new ArrayList<>();
    if (groups.ages().isEmpty()) {
      return figures;
    }
    Span ages = whole(groups.ages());
    for (int period = 0; period < groups.periods().size(); period++) {
      int column = period;
      double[] cases =
          IntStream.range(0, shares.length).mapToDouble(age -> groups.cases(age, column)).toArray();
      double[] personYears =
          IntStream.range(0, shares.length)
              .mapToDouble(age -> groups.personYears(age, column))
              .toArray();
      figures.add(
          rate(
              standard == null ? Measure.CRUDE_RATE : Measure.STANDARDISED_RATE,
              RateIntervals.weighted(shares, cases, personYears),
              ages,
              groups.periods().get(period),
              standard,
              Arrays.stream(cases).sum(),
              Arrays.stream(personYears).sum()));
    }
    RecentChange.of(groups, shares, figures, recentYears)
        .ifPresentOrElse(
            figures::add,
            () -> notes.accept("There are too few periods or cases for a recent change."));
    return figures;
  }

  private static Figure rate(
      Measure measure,
      IntervalEstimate rate,
      Span ages,
      Span period,
      @Nullable String standard,
      double cases,
      double personYears) {
    return new Figure(
        measure,
        period.midpoint(),
        rate.value(),
        rate.lower(),
        rate.upper(),
        ages,
        period,
        standard,
        cases,
        personYears);
  }

  private static Span whole(List<Span> spans) {
    return new Span(spans.get(0).from(), spans.get(spans.size() - 1).to());
  }
}
