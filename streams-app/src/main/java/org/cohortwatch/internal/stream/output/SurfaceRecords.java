package org.cohortwatch.internal.stream.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.estimator.internal.step.FitCoverage;
import org.cohortwatch.estimator.internal.step.FittedSurfaces;
import org.cohortwatch.estimator.internal.step.SmoothRates;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/** Writes the records of the {@code surfaces} topic. */
final class SurfaceRecords {

  /** About 400 KB at the most. */
  private static final int CELLS_IN_A_PART = 15_000;

  private SurfaceRecords() {}

  static List<Surface> of(
      FittedSurfaces surfaces,
      String stratum,
      long fit,
      FitCoverage coverage,
      @Nullable Integer closedThroughYear) {
    Grid grid = surfaces.grid();
    Axis rows = grid.rows();
    TrackedFit excess = surfaces.excess();
    SmoothRates smooth = surfaces.smooth();
    IntFunction<Float> smoothRate = floats(grid, smooth == null ? null : smooth.rate());
    IntFunction<Float> expected =
        floats(grid, excess == null ? null : excess.segmentation().grid()::personYears);
    IntFunction<Integer> segments = numbers(surfaces.rate());
    IntFunction<Integer> excessSegments = numbers(excess);
    List<Surface> parts = new ArrayList<>();
    for (int from = 0; from < grid.size(); from += CELLS_IN_A_PART) {
      int to = Math.min(grid.size(), from + CELLS_IN_A_PART);
      parts.add(
          new Surface(
              stratum,
              fit,
              Objects.requireNonNullElse(coverage.throughYear(), 0),
              closedThroughYear,
              grid.plane().toString(),
              rows == null ? List.of() : Arrays.stream(rows.cuts()).boxed().toList(),
              Arrays.stream(grid.columns().cuts()).boxed().toList(),
              parts.size(),
              (grid.size() - 1) / CELLS_IN_A_PART + 1,
              from,
              slice(grid::cases, from, to),
              slice(grid::personYears, from, to),
              slice(smoothRate, from, to),
              slice(expected, from, to),
              slice(segments, from, to),
              slice(excessSegments, from, to),
              scatter(surfaces.rate()),
              scatter(excess),
              Objects.toString(surfaces.excessModel(), null),
              smooth == null ? null : smooth.model(),
              smooth == null ? null : smooth.penalty()));
    }
    return parts;
  }

  private static @Nullable Double scatter(@Nullable TrackedFit fit) {
    return fit == null ? null : fit.segmentation().scatter();
  }

  private static @Nullable IntFunction<Float> floats(
      Grid grid, @Nullable IntToDoubleFunction values) {
    return values == null
        ? null
        : cell -> grid.hasData(cell) ? (float) values.applyAsDouble(cell) : 0;
  }

  private static @Nullable IntFunction<Integer> numbers(@Nullable TrackedFit fit) {
    if (fit == null) {
      return null;
    }
    int[] numbers = fit.segmentNumbers();
    return cell -> numbers[cell];
  }

  private static <T> List<T> slice(@Nullable IntFunction<T> values, int from, int to) {
    return values == null ? List.of() : IntStream.range(from, to).mapToObj(values).toList();
  }
}
