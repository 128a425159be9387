package org.cohortwatch.estimator.surveillance;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.surveillance.Bends.Bend;
import org.cohortwatch.estimator.surveillance.CohortEffect.Counts;
import org.cohortwatch.estimator.surveillance.CohortEffect.CurvePoint;
import org.jspecify.annotations.Nullable;

/** Puts what one run of the filter shows into counts that a reader can check. */
final class Evidence {

  /** The counts by cohort reach at least so many years of birth beyond the band. */
  private static final double CONTEXT_YEARS = 10;

  final KalmanFilter filter;
  final Bends bends;

  private final Observations data;
  private double @Nullable [] fitted;

  Evidence(KalmanFilter filter) {
    this.filter = filter;
    this.data = filter.model.data;
    this.bends = new Bends(filter);
  }

  /** Measures a band against the line through its references; null if some have no data. */
  @Nullable CohortEffect ofBend(CohortPattern pattern) {
    Bend bend = bends.weigh(pattern);
    Bends.Line line = bends.line(pattern.references());
    if (bend == null || line == null) {
      return null;
    }
    Map<Span, Double> departures = new HashMap<>();
    IntToDoubleFunction effect =
        cell ->
            departures.computeIfAbsent(
                data.cells.get(cell).cohort(), span -> line.departure(span).times(filter.mean));
    return effect(
        pattern,
        0,
        data.periods.count(),
        effect,
        bend.estimate(),
        Thresholds.yearsOfContrast(bend.clearestZ()),
        line::departure);
  }

  /** Measures a step of cohorts in the model, before a period; null if it has no data. */
  @Nullable CohortEffect ofStep(CohortPattern pattern, BandStep step, int until, double years) {
    return effect(
        pattern,
        step.period(),
        until,
        cell -> change(step, part -> part.share(data, cell)).times(filter.mean),
        size(step, step.period(), until),
        years,
        year ->
            smoothCurve(year, step.band())
                .plus(
                    change(
                        step,
                        part ->
                            shareOfTime(part, step.period(), until)
                                * Spans.share(year, part.band()))));
  }

  /** Returns the mean log ratio of a step's change, over its cells in some periods. */
  Posterior size(BandStep step, int since, int until) {
    double[] weights = new double[filter.size];
    double total = 0;
    for (int cell = 0; cell < data.size(); cell++) {
      int each = cell;
      if (data.periods.of[cell] >= since
          && data.periods.of[cell] < until
          && step.share(data, cell) >= 0.5) {
        change(step, part -> part.share(data, each)).addTo(weights, data.agePeriod[cell]);
        total += data.agePeriod[cell];
      }
    }
    Posterior sum = filter.estimate(Loading.of(0, weights));
    return total > 0
        ? new Posterior(sum.mean() / total, sum.variance() / total / total)
        : new Posterior(0, StateSpace.FREE);
  }

  /** Returns the sum of all the steps that make up one change, each with a weight. */
  private Loading change(BandStep step, ToDoubleFunction<BandStep> weight) {
    double[] weights = new double[filter.steps.size()];
    Arrays.setAll(
        weights,
        k -> isPartOf(filter.steps.get(k), step) ? weight.applyAsDouble(filter.steps.get(k)) : 0);
    return Loading.of(filter.model.size, weights);
  }

  /** What a step takes back of an earlier one is measured from where that had left the rate. */
  private boolean isPartOf(BandStep part, BandStep step) {
    return step.includes(part)
        && (part.period() >= step.period()
            || filter.estimate(part).mean() * filter.estimate(step).mean() > 0);
  }

  private static double shareOfTime(BandStep step, int since, int until) {
    return Math.max(0.0, until - Math.max(since, step.period())) / (until - since);
  }

  /** Returns the smooth curve against the line that touches it at a band. */
  private Loading smoothCurve(Span year, Span band) {
    StateSpace model = filter.model;
    double reach = Math.max(band.width(), CONTEXT_YEARS);
    double slopes = (year.midpoint() - band.midpoint()) / (2 * reach);
    double[] weights = new double[filter.size];
    model.curve(year).addTo(weights, 1);
    model.curve(band).addTo(weights, -1);
    model.curve(Spans.shifted(band, reach)).addTo(weights, -slopes);
    model.curve(Spans.shifted(band, -reach)).addTo(weights, slopes);
    return Loading.of(0, weights);
  }

  /** Measures a step of the model at the ages that it has reached; null if it has no data. */
  @Nullable AgeChange ofAges(AgeChange.Kind kind, BandStep step) {
    Posterior size = size(step, step.period(), data.periods.count());
    Span ages = agesOf(cell -> step.share(data, cell) >= 0.5);
    IntToDoubleFunction effect =
        cell -> change(step, part -> part.share(data, cell)).times(filter.mean);
    return ages == null
        ? null
        : ageChange(kind, ages, step.period(), effect, size, size.variance());
  }

  /** Measures how far some ages have drifted from the others; null if either has no data. */
  @Nullable AgeChange ofDivergence(Divergence divergence, Span ages) {
    Posterior estimate = divergence.estimate(ages);
    // On average over the years, half of the divergence had come about.
    return estimate == null
        ? null
        : ageChange(
            AgeChange.Kind.GRADUAL,
            ages,
            divergence.firstPeriod() + 1,
            cell -> estimate.mean() * divergence.progress(data.periods.of[cell]),
            estimate,
            estimate.variance() / 4);
  }

  private @Nullable AgeChange ageChange(
      AgeChange.Kind kind,
      Span ages,
      int since,
      IntToDoubleFunction effect,
      Posterior estimate,
      double variance) {
    Counts total =
        sum(
            ages,
            cell ->
                data.periods.of[cell] >= since
                    && Spans.holds(ages, data.cells.get(cell).age().midpoint()),
            expected(effect));
    return total.expected() > 0
        ? new AgeChange(
            kind,
            ages,
            data.firstYearOf(since),
            Comparison.of(total.observed(), total.expected(), variance),
            estimate.z())
        : null;
  }

  private @Nullable CohortEffect effect(
      CohortPattern pattern,
      int since,
      int until,
      IntToDoubleFunction effect,
      Posterior estimate,
      double years,
      Function<Span, Loading> curve) {
    IntPredicate during = cell -> data.periods.of[cell] >= since && data.periods.of[cell] < until;
    IntPredicate inBand = born(pattern.cohorts());
    Span ages = agesOf(inBand.and(during));
    if (ages == null) {
      return null;
    }
    double[] expected = expected(effect);
    Counts total = sum(pattern.cohorts(), inBand.and(during), expected);
    return new CohortEffect(
        pattern,
        ages,
        until < data.periods.count() ? data.firstYearOf(until) - 1 : null,
        Comparison.of(total.observed(), total.expected(), estimate.variance()),
        total.observed() / sum(pattern.cohorts(), inBand.and(during), data.agePeriod).expected(),
        estimate.z(),
        years,
        grouped(inBand, cell -> data.periods.get(data.periods.of[cell]), expected),
        byCohort(pattern, during, expected),
        bends.years().stream().map(year -> point(year, curve.apply(year))).toList());
  }

  private List<Counts> byCohort(CohortPattern pattern, IntPredicate during, double[] expected) {
    Span band = pattern.cohorts();
    Span around = new Span(band.from() - CONTEXT_YEARS, band.to() + CONTEXT_YEARS);
    Span shown = pattern.references().stream().reduce(around, Spans::hull);
    return grouped(
        born(shown).and(during),
        cell -> bends.yearOf(data.cells.get(cell).cohort().midpoint()),
        expected);
  }

  private CurvePoint point(Span year, Loading loading) {
    Posterior estimate = filter.estimate(loading);
    double margin = Comparison.Z_95 * estimate.deviation();
    return new CurvePoint(
        year.midpoint(),
        Math.exp(estimate.mean()),
        Math.exp(estimate.mean() - margin),
        Math.exp(estimate.mean() + margin));
  }

  /** Returns the cases that the model gives each cell without an effect on its log rate. */
  private double[] expected(IntToDoubleFunction effect) {
    if (fitted == null) {
      fitted = DisturbanceSmoother.fitted(filter);
    }
    double[] expected = fitted.clone();
    Arrays.setAll(expected, cell -> expected[cell] * Math.exp(-effect.applyAsDouble(cell)));
    return expected;
  }

  private IntPredicate born(Span cohorts) {
    return cell -> Spans.holds(cohorts, data.cells.get(cell).cohort().midpoint());
  }

  private @Nullable Span agesOf(IntPredicate cells) {
    return IntStream.range(0, data.size())
        .filter(cells)
        .mapToObj(cell -> data.cells.get(cell).age())
        .reduce(Spans::hull)
        .orElse(null);
  }

  private Counts sum(Span label, IntPredicate cells, double[] expected) {
    List<Counts> one = grouped(cells, cell -> label, expected);
    return one.isEmpty() ? new Counts(label, 0, 0) : one.get(0);
  }

  private List<Counts> grouped(IntPredicate cells, IntFunction<Span> group, double[] expected) {
    Map<Span, double[]> sums = new TreeMap<>();
    for (int cell = 0; cell < data.size(); cell++) {
      if (cells.test(cell)) {
        double[] sum = sums.computeIfAbsent(group.apply(cell), unseen -> new double[2]);
        sum[0] += data.cells.get(cell).cases();
        sum[1] += expected[cell];
      }
    }
    return sums.entrySet().stream()
        .map(sum -> new Counts(sum.getKey(), sum.getValue()[0], sum.getValue()[1]))
        .toList();
  }
}
