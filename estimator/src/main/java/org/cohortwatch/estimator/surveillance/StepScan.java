package org.cohortwatch.estimator.surveillance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.cohortwatch.estimator.lexis.Span;
import org.jspecify.annotations.Nullable;

/**
 * Weighs every lasting step that may have begun in the recent periods, in any band of cohorts and
 * in any band of ages.
 *
 * <p>A step with score s and information i, whose size has a normal prior of variance v, has the
 * Bayes factor exp(s²v / (2 + 2iv)) / sqrt(1 + iv). These are averaged over the bands and summed
 * over the years of onset, which gives a Shiryaev-Roberts statistic: while there is no step, it
 * takes on average at least as many years to reach a value as that value.
 */
final class StepScan {

  /** An older step has become part of the profile or of the cohort curve. */
  static final double RECENT_YEARS = 12;

  /** Most steps worth a word are some tens of per cent, and one in ten is severalfold. */
  private static final double USUAL_VARIANCE = 0.3 * 0.3;

  private static final double LARGE_SHARE = 0.1;

  /** One or two years of birth that stand out are nearly always a fault of the denominator. */
  private static final double NARROWEST_COHORTS = 3;

  /** What is wider than a generation is the background for the rest. */
  private static final double WIDEST = 30;

  /** The prior share of the effects that reach all who enter from some year on, as a vaccine's. */
  private static final double ENTERING_SHARE = 0.2;

  private static final int MOST_BINS = 200;

  /** The evidence for one family of steps. */
  static final class Family {
    private double logSum = Double.NEGATIVE_INFINITY;
    private double bestLogTerm = Double.NEGATIVE_INFINITY;
    private @Nullable BandStep best;
    private double bestScore;
    private double bestInformation;

    /** Returns the log of the Shiryaev-Roberts statistic, in years. */
    double logSum() {
      return logSum;
    }

    /** Returns the step with the largest term in the sum; null if there was none to weigh. */
    @Nullable BandStep best() {
      return best;
    }

    /** Returns what the best step adds to the log likelihood when its size is free. */
    double bestGain() {
      return logBayesFactor(bestScore, bestInformation, StateSpace.FREE);
    }

    private void add(double logPrior, double score, double information, Supplier<BandStep> step) {
      double logTerm =
          logPrior
              + LogArithmetic.add(
                  Math.log1p(-LARGE_SHARE) + logBayesFactor(score, information, USUAL_VARIANCE),
                  Math.log(LARGE_SHARE) + logBayesFactor(score, information, StateSpace.FREE));
      logSum = LogArithmetic.add(logSum, logTerm);
      if (logTerm > bestLogTerm) {
        bestLogTerm = logTerm;
        best = step.get();
        bestScore = score;
        bestInformation = information;
      }
    }
  }

  final Family cohorts = new Family();
  final Family ages = new Family();

  private final Observations data;
  private final DisturbanceSmoother smoother;
  private final KalmanFilter filter;
  private final Map<Span, Loading> probes = new HashMap<>();

  /** Bands of cohorts are made of these bins, which follow the table's own edges. */
  private final List<Span> bins = new ArrayList<>();

  private StepScan(KalmanFilter filter, int firstPeriod) {
    this.filter = filter;
    this.data = filter.model.data;
    cutBins(firstPeriod);
    this.smoother = new DisturbanceSmoother(filter, bins.size(), true);
  }

  /** Scans a model as it is without jumps in the recent periods, since a jump would hide a step. */
  static StepScan ofRecentSteps(KalmanFilter filter) {
    int first = firstPeriod(filter.model.data);
    StepScan scan = new StepScan(filter.calmFrom(first), first);
    for (int period = scan.data.periods.count() - 1; period >= first; period--) {
      scan.takeIn(period);
      scan.weigh(period);
    }
    return scan;
  }

  /** Returns the band of cohorts that has most clearly differed by a sharp step in all periods. */
  static @Nullable BandStep likeliestLifelong(KalmanFilter filter) {
    StepScan scan = new StepScan(filter, 0);
    for (int period = scan.data.periods.count() - 1; period >= 0; period--) {
      scan.takeIn(period);
    }
    scan.new Bands(true, scan.bins, filter.size, 0)
        .weighAll(scan.cohorts, 0, scan.bins.size(), 0, 0);
    return scan.cohorts.best();
  }

  private void takeIn(int period) {
    smoother.takeIn(
        period,
        cell ->
            filter.loadings[cell].plus(
                probes.computeIfAbsent(data.cells.get(cell).cohort(), this::probe)));
  }

  /** Returns the earliest period in which a step may begin. Two periods must show the course. */
  static int firstPeriod(Observations data) {
    int last = data.periods.count() - 1;
    return Math.max(2, Math.min(last - 2, data.periodOf(data.periods.last().to() - RECENT_YEARS)));
  }

  /** Returns the later step in the same band that most clearly undoes one, if any is so clear. */
  static @Nullable BandStep likeliestEnd(KalmanFilter filter, BandStep step, double leastZ) {
    Observations data = filter.model.data;
    for (BandStep found : filter.steps) {
      boolean opposite = filter.estimate(found).mean() * filter.estimate(step).mean() < 0;
      if (opposite && found.period() > step.period() && step.includes(found)) {
        return found;
      }
    }
    int last = data.periods.count() - 1;
    int element = filter.model.size + filter.steps.indexOf(step);
    DisturbanceSmoother smoother = new DisturbanceSmoother(filter, 0, true);
    double clearest = leastZ;
    BandStep end = null;
    for (int period = last; period > step.period() && period >= firstPeriod(data); period--) {
      smoother.takeIn(period, cell -> filter.loadings[cell]);
      double information = smoother.information()[element][element];
      double z =
          -Math.signum(filter.mean[element]) * smoother.score()[element] / Math.sqrt(information);
      if (z >= clearest) {
        clearest = z;
        end = new BandStep(true, step.band(), period);
      }
    }
    return end;
  }

  private void cutBins(int firstPeriod) {
    Span all = data.cohortsOf(firstPeriod);
    for (int period = firstPeriod; period < data.periods.count(); period++) {
      all = Spans.hull(all, data.cohortsOf(period));
    }
    double width = Math.max(Math.max(1, data.median(LexisCell::step)), all.width() / MOST_BINS);
    for (int k = (int) Math.ceil(all.width() / width - 1e-9); k > 0; k--) {
      bins.add(new Span(all.to() - k * width, all.to() - (k - 1) * width));
    }
  }

  private Loading probe(Span cohort) {
    return Loading.of(
        filter.size, bins.stream().mapToDouble(bin -> Spans.share(cohort, bin)).toArray());
  }

  private void weigh(int period) {
    double logYears =
        Math.log(Math.min(data.yearsBefore(period), data.periods.get(period).width()));
    Span present = data.cohortsOf(period);
    // A band needs older cohorts beside it to the end: one creeping edge is what programmes have.
    int from = binsBefore(data.cohortsOf(data.periods.count() - 1).from() + NARROWEST_COHORTS);
    int to = binsBefore(present.to());
    Bands byCohort = new Bands(true, bins, filter.size, period);
    byCohort.weighAll(cohorts, from, to, NARROWEST_COHORTS, logYears + Math.log1p(-ENTERING_SHARE));
    int entering = binsBefore(data.cohortsOf(period - 1).to());
    if (entering < to) {
      byCohort.weigh(cohorts, entering, bins.size(), logYears + Math.log(ENTERING_SHARE));
    }
    new Bands(false, data.ages.values, StateSpace.PROFILE, period)
        .weighAll(ages, 0, data.ages.count(), 0, logYears);
  }

  private int binsBefore(double date) {
    return (int) bins.stream().filter(bin -> bin.midpoint() < date).count();
  }

  private static double logBayesFactor(double score, double information, double variance) {
    double spread = 1 + Math.max(0, information) * variance;
    return (score * score * variance / spread - Math.log(spread)) / 2;
  }

  /** The score and information of every run of neighbouring spans, for one period of onset. */
  private final class Bands {
    private final boolean ofCohorts;
    private final List<Span> spans;
    private final int period;
    private final double[] scores;
    private final double[][] informations;

    Bands(boolean ofCohorts, List<Span> spans, int firstElement, int period) {
      this.ofCohorts = ofCohorts;
      this.spans = spans;
      this.period = period;
      int count = spans.size();
      this.scores = new double[count + 1];
      this.informations = new double[count + 1][count + 1];
      for (int i = 0; i < count; i++) {
        scores[i + 1] = scores[i] + smoother.score()[firstElement + i];
        System.arraycopy(
            smoother.information()[firstElement + i], firstElement, informations[i + 1], 1, count);
      }
      PrefixSums.accumulate(informations);
    }

    /** Shares a prior weight among the bands, each in inverse proportion to its width. */
    void weighAll(Family family, int from, int to, double narrowest, double logWeight) {
      // A band takes at most half of the spans; otherwise it is the others that have changed.
      int most = (to - from + 1) / 2;
      double total = 0;
      for (int start = from; start < to; start++) {
        for (int end = start + 1; end <= Math.min(to, start + most); end++) {
          total += weight(start, end, narrowest);
        }
      }
      for (int start = from; start < to; start++) {
        for (int end = start + 1; end <= Math.min(to, start + most); end++) {
          double weight = weight(start, end, narrowest);
          if (weight > 0) {
            weigh(family, start, end, logWeight + Math.log(weight / total));
          }
        }
      }
    }

    void weigh(Family family, int start, int end, double logPrior) {
      family.add(
          logPrior,
          scores[end] - scores[start],
          PrefixSums.within(informations, start, end, start, end),
          () -> new BandStep(ofCohorts, Spans.hull(spans.get(start), spans.get(end - 1)), period));
    }

    /** Wide changes of cohorts come on gradually, and are the curve's, so their weight is less. */
    private double weight(int start, int end, double narrowest) {
      double width = spans.get(end - 1).to() - spans.get(start).from();
      boolean allowed = width >= narrowest && (width <= WIDEST || end == start + 1);
      return allowed ? 1 / (ofCohorts ? width * width : width) : 0;
    }
  }
}
