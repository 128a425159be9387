package org.cohortwatch.estimator.internal.step;

import java.util.function.IntToDoubleFunction;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/**
 * What was estimated on a stratum's grid.
 *
 * @param rate the segmentation of the rate
 * @param excess the segmentation of observed over expected, whose grid holds the expected cases
 * @param excessModel what gave those expected cases; null without an excess view
 * @param smoothRate a rate without segments, by cell
 */
public record FittedSurfaces(
    Grid grid,
    @Nullable TrackedFit rate,
    @Nullable TrackedFit excess,
    ExcessSettings.@Nullable Model excessModel,
    @Nullable IntToDoubleFunction smoothRate) {

  public FittedSurfaces(
      Grid grid,
      @Nullable TrackedFit rate,
      @Nullable TrackedFit excess,
      @Nullable IntToDoubleFunction smoothRate) {
    this(grid, rate, excess, null, smoothRate);
  }
}
