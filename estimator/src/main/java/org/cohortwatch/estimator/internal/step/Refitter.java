package org.cohortwatch.estimator.internal.step;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortwatch.estimator.fit.Bootstrap;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.WarmStart;
import org.cohortwatch.estimator.internal.step.AuditedFit.Effort;
import org.cohortwatch.estimator.internal.step.Refit.Status;
import org.cohortwatch.estimator.internal.step.Views.View;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Resolution;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Table;
import org.jspecify.annotations.Nullable;

/** Segments a stratum's rate and its excess, each warm from the fit before. */
final class Refitter {

  /**
   * The weights of the excess view's borders, between cohorts and across them. A band of cohorts is
   * nearly all border, so with equal weights even a strong one costs more than it gains.
   */
  private static final double BETWEEN_COHORTS = 0.02;

  private static final double ACROSS_COHORTS = 3;

  private final Plane plane;
  private final Resolution resolution;
  private final ExcessSettings.Model excessModel;
  private final Segmenter ofRate;
  private final Segmenter ofExcess;

  Refitter(StepSettings settings, ExcessSettings excess) {
    this(settings.plane(), settings.resolution(), settings.segmenter(), excess);
  }

  Refitter(Plane plane, Resolution resolution, Segmenter segmenter, ExcessSettings excess) {
    this.plane = plane;
    this.resolution = resolution;
    this.excessModel = excess.model();
    this.ofRate = segmenter;
    Segmenter stepped = ofRate.withMinStep(excess.minStep());
    this.ofExcess =
        excessModel == ExcessSettings.Model.AGE_PERIOD && plane.rows() == Dimension.COHORT
            ? stepped
                .withAxisWeight(Dimension.COHORT, BETWEEN_COHORTS)
                .withAxisWeight(plane.columns(), ACROSS_COHORTS)
            : stepped;
  }

  Refit refit(Views earlier, Table table, long fit, boolean audit) {
    if (table.usableRows().isEmpty()) {
      return nothingToFit(earlier, table);
    }
    Grid grid = Grid.of(table, plane, resolution);
    SearchedData today = SearchedData.of(grid, ofRate + "; " + excessModel + "; " + ofExcess);
    Effort effort = audit ? Effort.AUDIT : effort(earlier.searched(), today);
    AuditedFit audited = AuditedFit.segments(ofRate, grid, earlier.rate().start(), effort);
    TrackedFit rate =
        TrackedFit.after(
            earlier.rate().tracking().beside(earlier.excess().tracking()),
            audited.segmentation(),
            fit);
    if (grid.totalCases() == 0 || grid.cellsWithData() == 1) {
      boolean none = grid.totalCases() == 0;
      return new Refit(
          none ? Status.NO_CASES : Status.SINGLE_CELL,
          none ? "There are person-years, but no case in them." : "There is only one cell.",
          earlier.next(rate, earlier.excess().emptied(), null),
          new FittedSurfaces(grid, rate, null, null, null),
          null);
    }
    TrackedFit excess =
        TrackedFit.after(
            earlier.excess().tracking().beside(rate.tracking()),
            excess(grid, table, earlier.excess().start(), effort).segmentation(),
            fit);
    SmoothRates smooth =
        SmoothSurface.after(earlier, audited.segmentation(), audited.agreed() != null);
    List<String> warnings = audited.segmentation().warnings();
    Views views = earlier.next(rate, View.of(excess), smooth.penalty());
    return new Refit(
        Status.FITTED,
        warnings.isEmpty() ? null : String.join(" ", warnings),
        audited.segmentation().solves() > 0 ? views.withSearched(today) : views,
        new FittedSurfaces(grid, rate, excess, excessModel, smooth),
        audited.agreed());
  }

  /** Returns the stability of those change points of the earlier views that a refit still has. */
  Map<Integer, Double> stabilities(Views earlier, Table table, long fit, int samples) {
    Refit refit = refit(earlier, table, fit, false);
    FittedSurfaces surfaces = refit.surfaces();
    Map<Integer, Double> shares = new HashMap<>();
    if (surfaces != null) {
      shares.putAll(stabilities(ofRate, surfaces.rate(), samples));
      shares.putAll(stabilities(ofExcess, surfaces.excess(), samples));
    }
    int last = earlier.rate().tracking().beside(earlier.excess().tracking()).lastChangePoint();
    shares.keySet().removeIf(number -> number > last);
    return shares;
  }

  private static Map<Integer, Double> stabilities(
      Segmenter segmenter, @Nullable TrackedFit view, int samples) {
    if (view == null || view.tracking().changePoints().isEmpty()) {
      return Map.of();
    }
    Bootstrap bootstrap = Bootstrap.of(segmenter).withSamples(samples);
    return view.stabilities(bootstrap.run(view.segmentation().grid())::borderShare);
  }

  private static Effort effort(@Nullable SearchedData searched, SearchedData today) {
    return searched != null && searched.isCloseTo(today) ? Effort.ADJUST : Effort.SEARCH;
  }

  private AuditedFit excess(Grid grid, Table table, @Nullable WarmStart start, Effort effort) {
    return switch (excessModel) {
      case AGE_PERIOD -> AuditedFit.segments(ofExcess, overExpected(grid, table), start, effort);
      case INTERACTION -> AuditedFit.interaction(ofExcess, grid, start, effort);
    };
  }

  private Grid overExpected(Grid grid, Table table) {
    List<Row> rows = table.usableRows();
    double[] byRow = AgePeriodExpectation.of(rows);
    double[] byCell = new double[grid.size()];
    for (int index = 0; index < byRow.length; index++) {
      byCell[grid.indexOf(rows.get(index).block())] += byRow[index];
    }
    return grid.withPersonYears(byCell);
  }

  private static Refit nothingToFit(Views earlier, Table table) {
    boolean cases = table.rows().stream().anyMatch(row -> row.cases() > 0);
    boolean personYears = table.rows().stream().anyMatch(row -> row.personYears() > 0);
    String message = "There are no cases.";
    if (cases) {
      message =
          personYears
              ? "No closed age group has both cases and person-years in the same period."
              : "There are cases, but no person-years.";
    }
    return new Refit(
        cases ? Status.NO_PERSON_YEARS : Status.NO_CASES, message, earlier.emptied(), null, null);
  }
}
