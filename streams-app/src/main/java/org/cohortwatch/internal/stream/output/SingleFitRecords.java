package org.cohortwatch.internal.stream.output;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FitStatus;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.avro.View;
import org.cohortwatch.estimator.internal.step.FitCoverage;
import org.cohortwatch.estimator.internal.step.FittedSurfaces;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.internal.track.Tracking;
import org.cohortwatch.estimator.lexis.Table;
import org.jspecify.annotations.Nullable;

/**
 * The records of a fit that was made by itself, as {@code fit} makes them. It is the stratum's
 * first, and no year is closed.
 *
 * @param stabilities bootstrap results, by the number of the change point
 */
public record SingleFitRecords(
    Table table, FittedSurfaces fitted, Map<Integer, Double> stabilities, FitContext context) {

  private static final long FIRST = 1;

  /** Returns the record of a table that could not be fitted. */
  public static Fit failed(Table table, String message, FitContext context) {
    Fit fit = FitRecord.ofData(context, FIRST, FitCoverage.of(table, null), null);
    fit.setStatus(FitStatus.FAILED);
    fit.setMessage(message);
    return fit;
  }

  public Fit fit() {
    Fit fit = FitRecord.ofData(context, FIRST, FitCoverage.of(table, null), null);
    fit.setStatus(FitStatus.FITTED);
    FitRecord.describeSolution(fit, fitted);
    FitRecord.describeTables(fit, tracking(fitted.rate()), tracking(fitted.excess()));
    return fit;
  }

  public List<Surface> surfaces() {
    return SurfaceRecords.of(fitted, context.stratum(), FIRST, FitCoverage.of(table, null), null);
  }

  public List<ChangePoint> changePoints() {
    return Stream.concat(
            changePoints(View.RATE, fitted.rate()), changePoints(View.EXCESS, fitted.excess()))
        .toList();
  }

  private Stream<ChangePoint> changePoints(View view, @Nullable TrackedFit fit) {
    return new ViewRecords(context.stratum(), view, Tracking.initial(), tracking(fit))
        .changePoints();
  }

  private Tracking tracking(@Nullable TrackedFit fit) {
    return fit == null ? Tracking.initial() : fit.tracking().withStabilities(stabilities, FIRST);
  }
}
