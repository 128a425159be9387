package org.cohortwatch.internal.commands.fit;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.PathPoint;
import org.cohortwatch.estimator.fit.Ensemble;
import org.cohortwatch.estimator.fit.Interval;
import org.cohortwatch.estimator.fit.PenalisedFit;
import org.cohortwatch.estimator.fit.Rates;
import org.cohortwatch.estimator.fit.Smoothing;
import org.cohortwatch.estimator.fit.Survival;
import org.cohortwatch.estimator.internal.step.ExcessSettings;
import org.cohortwatch.estimator.internal.step.FittedSurfaces;
import org.cohortwatch.estimator.internal.step.SmoothRates;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.internal.serving.report.StratumResult;
import org.cohortwatch.internal.serving.report.SurvivalCurve;
import org.cohortwatch.internal.stream.output.FitContext;
import org.cohortwatch.internal.stream.output.SingleFitRecords;
import org.jspecify.annotations.Nullable;

/** Puts a stratum into the records that the monitor publishes, which the report is drawn from. */
final class ReportedFit {

  /** More survival curves than these cannot be told apart in one chart. */
  private static final int MAX_CURVES = 8;

  private ReportedFit() {}

  static StratumResult of(StratumOutcome outcome, FitMethod method, Instant now) {
    StratumEstimate estimate = outcome.estimate();
    if (estimate == null) {
      Fit fit =
          SingleFitRecords.failed(
              outcome.table(),
              "Not fitted: " + outcome.refusal() + ".",
              context(outcome, method, now, Duration.ZERO));
      return new StratumResult(fit, List.of(), List.of(), List.of(), List.of());
    }
    SingleFitRecords records =
        new SingleFitRecords(
            outcome.table(),
            surfaces(estimate, method.model()),
            estimate.stabilities(),
            context(outcome, method, now, estimate.took()));
    return new StratumResult(
        describe(records.fit(), estimate),
        records.surfaces(),
        records.changePoints(),
        List.of(),
        curves(estimate));
  }

  /** The segments of an interaction are ratios, and so are shown as an excess view. */
  private static FittedSurfaces surfaces(StratumEstimate estimate, FitModel model) {
    Grid grid = estimate.grid();
    TrackedFit tracked = estimate.tracked();
    SmoothRates smooth = smooth(estimate, model);
    return model == FitModel.INTERACTION
        ? new FittedSurfaces(grid, null, tracked, ExcessSettings.Model.INTERACTION, smooth)
        : new FittedSurfaces(grid, tracked, null, null, smooth);
  }

  private static @Nullable SmoothRates smooth(StratumEstimate estimate, FitModel model) {
    if (model == FitModel.SEGMENTED) {
      Ensemble ensemble = estimate.ensemble();
      return ensemble == null ? null : new SmoothRates("bootstrap", null, ensemble::rate);
    }
    Rates rates = estimate.rates();
    Double penalty = rates instanceof Smoothing ridge ? ridge.penalty() : null;
    return new SmoothRates(model.toString(), penalty, rates::rate);
  }

  private static FitContext context(
      StratumOutcome outcome, FitMethod method, Instant now, Duration took) {
    long suppressed = outcome.table().rows().stream().filter(r -> Double.isNaN(r.cases())).count();
    String criterion = Objects.toString(method.criterion(), "none");
    return new FitContext(
        outcome.stratum(), method.plane(), criterion, 1, now, took, (int) suppressed, 0, null);
  }

  private static Fit describe(Fit fit, StratumEstimate estimate) {
    fit.setConverged(estimate.converged());
    fit.setMessage(estimate.warnings().isEmpty() ? null : String.join(" ", estimate.warnings()));
    PenalisedFit penalised = estimate.penalised();
    if (penalised != null) {
      fit.setPenalty(penalised.penalty());
      fit.setCriterionValue(penalised.criterionValue());
      fit.setIterations(penalised.solves());
      fit.setPath(
          penalised.path().stream()
              .map(each -> new PathPoint(each.penalty(), each.segments(), each.criterionValue()))
              .toList());
    }
    return fit;
  }

  /** Evenly spread cohorts among those that are seen from the first age on. */
  private static List<SurvivalCurve> curves(StratumEstimate estimate) {
    Grid grid = estimate.grid();
    if (grid.plane() != Plane.AGE_COHORT && grid.plane() != Plane.AGE) {
      return List.of();
    }
    int[] rows =
        IntStream.range(0, grid.rowCount())
            .filter(row -> grid.hasData(row * grid.columnCount()))
            .toArray();
    int count = Math.min(MAX_CURVES, rows.length);
    return IntStream.range(0, count)
        .map(i -> rows[i * rows.length / count])
        .mapToObj(row -> curve(label(grid.rows(), row), estimate.survival(row)))
        .toList();
  }

  private static String label(@Nullable Axis cohorts, int row) {
    return cohorts == null ? "All" : cohorts.span(row).toString();
  }

  private static SurvivalCurve curve(String label, Survival survival) {
    List<Double> times = Arrays.stream(survival.times()).boxed().toList();
    List<Interval> shares = times.stream().map(survival::survival).toList();
    double median = survival.quantile(0.5).estimate();
    return new SurvivalCurve(
        label,
        times,
        known(shares, Interval::estimate),
        known(shares, Interval::lower),
        known(shares, Interval::upper),
        Double.isFinite(median) ? median : null);
  }

  private static List<Double> known(List<Interval> shares, ToDoubleFunction<Interval> part) {
    return shares.stream().mapToDouble(part).filter(Double::isFinite).boxed().toList();
  }
}
