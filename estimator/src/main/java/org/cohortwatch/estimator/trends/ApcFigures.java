package org.cohortwatch.estimator.trends;

import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.Consumer;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Span;

/**
 * The functions of the age-period-cohort model that do not depend on how its straight line is
 * shared out, as Rosenberg, Check and Anderson (2014) define them. Each is a contrast of the
 * model's coefficients, which gives its interval too.
 */
final class ApcFigures {

  private final ApcModel model;
  private final ApcDesign design;
  private final Consumer<String> notes;
  private final List<Span> ages;
  private final List<Span> periods;
  private final NavigableMap<Double, Double> casesByCohort;
  private final Span allAges;
  private final Span allPeriods;

  ApcFigures(ApcModel model, Consumer<String> notes) {
    this.model = model;
    this.design = model.design();
    this.notes = notes;
    this.ages = model.cells().stream().map(ApcCell::ages).distinct().sorted().toList();
    this.periods = model.cells().stream().map(ApcCell::period).distinct().sorted().toList();
    this.casesByCohort = ApcModel.casesBy(Dimension.COHORT, model.cells());
    this.allAges = new Span(ages.get(0).from(), ages.get(ages.size() - 1).to());
    this.allPeriods = new Span(periods.get(0).from(), periods.get(periods.size() - 1).to());
  }

  /** Returns all the figures. A reference that is NaN is taken from the middle of the table. */
  List<Figure> all(double referenceCohort, double referencePeriod) {
    List<Figure> figures = new ArrayList<>();
    double[] netDrift = addDrifts(figures);
    addCohortRatios(referenceCohort, netDrift, figures);
    addPeriodRatios(referencePeriod, netDrift, figures);
    TermTests tests = model.tests();
    tests
        .pValue(Dimension.COHORT)
        .ifPresent(
            p -> figures.add(overall(Measure.COHORT_P_VALUE, IntervalEstimate.withoutInterval(p))));
    tests
        .pValue(Dimension.PERIOD)
        .ifPresent(
            p -> figures.add(overall(Measure.PERIOD_P_VALUE, IntervalEstimate.withoutInterval(p))));
    figures.add(overall(Measure.DISPERSION, IntervalEstimate.withoutInterval(model.dispersion())));
    return figures;
  }

  /**
   * A local drift is the least-squares slope of an age group's fitted log rates. The net drift,
   * whose contrast is returned, is their mean, with each group weighted by its width.
   */
  private double[] addDrifts(List<Figure> figures) {
    NavigableMap<Double, Double> cases = ApcModel.casesBy(Dimension.AGE, model.cells());
    double[] net = new double[design.columns()];
    double years = 0;
    for (Span age : ages) {
      List<Span> seen = periods.stream().filter(period -> hasCohort(age, period)).toList();
      if (seen.size() < 2) {
        continue;
      }
      double[] weights = slopeWeights(seen.stream().mapToDouble(Span::midpoint).toArray());
      double[] local = new double[net.length];
      for (int i = 0; i < weights.length; i++) {
        design.add(local, Dimension.PERIOD, seen.get(i).midpoint(), weights[i]);
        design.add(local, Dimension.COHORT, ApcCell.cohort(age, seen.get(i)), weights[i]);
      }
      double at = age.midpoint();
      IntervalEstimate drift = model.estimate(local).asPerCent();
      figures.add(drift.figure(Measure.LOCAL_DRIFT, at, age, allPeriods, casesAt(cases, at)));
      years += age.width();
      for (int i = 0; i < net.length; i++) {
        net[i] += (local[i] - net[i]) * age.width() / years;
      }
    }
    figures.add(0, overall(Measure.NET_DRIFT, model.estimate(net).asPerCent()));
    return net;
  }

  /** The cohorts' own straight line weights each cohort by its number of cells. */
  private void addCohortRatios(double wanted, double[] netDrift, List<Figure> figures) {
    double[] times =
        model.cells().stream().mapToDouble(cell -> cell.midpoint(Dimension.COHORT)).toArray();
    double[] tilt = tilt(Dimension.COHORT, times, netDrift);
    double reference =
        nearest(
            casesByCohort.navigableKeySet(),
            Double.isNaN(wanted) ? ApcCell.cohort(middle(ages), middle(periods)) : wanted);
    if (wanted < allPeriods.from() - allAges.to() || wanted > allPeriods.to() - allAges.from()) {
      noteOutside(Dimension.COHORT, wanted, reference);
    }
    casesByCohort.forEach(
        (at, cases) ->
            figures.add(
                ratio(Dimension.COHORT, at, reference, tilt)
                    .figure(Measure.COHORT_RATIO, at, allAges, allPeriods, cases)));
  }

  private void addPeriodRatios(double wanted, double[] netDrift, List<Figure> figures) {
    NavigableMap<Double, Double> cases = ApcModel.casesBy(Dimension.PERIOD, model.cells());
    double[] times = periods.stream().mapToDouble(Span::midpoint).toArray();
    double[] tilt = tilt(Dimension.PERIOD, times, netDrift);
    double reference = middle(periods).midpoint();
    if (!Double.isNaN(wanted)) {
      List<Span> holding =
          periods.stream()
              .filter(period -> period.from() <= wanted && wanted < period.to())
              .toList();
      reference =
          holding.isEmpty() ? nearest(cases.navigableKeySet(), wanted) : holding.get(0).midpoint();
      if (holding.isEmpty()) {
        noteOutside(Dimension.PERIOD, wanted, reference);
      }
    }
    for (Span period : periods) {
      double at = period.midpoint();
      figures.add(
          ratio(Dimension.PERIOD, at, reference, tilt)
              .figure(Measure.PERIOD_RATIO, at, allAges, period, casesAt(cases, at)));
    }
  }

  /** The net drift less a term's own least-squares slope, which it is to replace. */
  private double[] tilt(Dimension scale, double[] times, double[] netDrift) {
    double[] tilt = netDrift.clone();
    double[] weights = slopeWeights(times);
    for (int i = 0; i < times.length; i++) {
      design.add(tilt, scale, times[i], -weights[i]);
    }
    return tilt;
  }

  /** log ratio = term(time) - term(reference) + tilt (time - reference). */
  private IntervalEstimate ratio(Dimension scale, double time, double reference, double[] tilt) {
    double[] contrast = new double[tilt.length];
    if (time != reference) {
      for (int i = 0; i < tilt.length; i++) {
        contrast[i] = tilt[i] * (time - reference);
      }
      design.add(contrast, scale, time, 1);
      design.add(contrast, scale, reference, -1);
    }
    return model.estimate(contrast).asRatio();
  }

  /** A cell without data still has a fitted rate, if its cohort lies among those with data. */
  private boolean hasCohort(Span age, Span period) {
    double cohort = ApcCell.cohort(age, period);
    return cohort >= casesByCohort.firstKey() && cohort <= casesByCohort.lastKey();
  }

  private Figure overall(Measure measure, IntervalEstimate estimate) {
    double cases = model.cells().stream().mapToDouble(ApcCell::cases).sum();
    return estimate.figure(measure, Double.NaN, allAges, allPeriods, cases);
  }

  private void noteOutside(Dimension scale, double wanted, double used) {
    notes.accept(
        "The reference %s %s is not in the data, so the one around %s is used."
            .formatted(scale.name().toLowerCase(Locale.ROOT), plain(wanted), plain(used)));
  }

  /** The weights w for which the sum of w y is the least-squares slope of y on the times. */
  private static double[] slopeWeights(double[] times) {
    double mean = 0;
    for (double time : times) {
      mean += time / times.length;
    }
    double squares = 0;
    for (double time : times) {
      squares += (time - mean) * (time - mean);
    }
    double[] weights = new double[times.length];
    for (int i = 0; i < times.length; i++) {
      weights[i] = (times[i] - mean) / squares;
    }
    return weights;
  }

  /** The lower of two middles. */
  private static Span middle(List<Span> spans) {
    return spans.get((spans.size() - 1) / 2);
  }

  private static double nearest(NavigableSet<Double> times, double wanted) {
    double below = Objects.requireNonNullElse(times.floor(wanted), times.first());
    double above = Objects.requireNonNullElse(times.ceiling(wanted), times.last());
    return wanted - below < above - wanted ? below : above;
  }

  private static double casesAt(NavigableMap<Double, Double> cases, double time) {
    return cases.getOrDefault(time, 0.0);
  }
}
