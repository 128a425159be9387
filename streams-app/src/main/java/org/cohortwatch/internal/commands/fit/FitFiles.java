package org.cohortwatch.internal.commands.fit;

import java.util.List;
import org.cohortwatch.estimator.fit.Criterion;
import org.cohortwatch.estimator.fit.PathPoint;
import org.cohortwatch.estimator.fit.PenalisedFit;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.internal.files.writing.TableCsv;

/** Writes a stratum's fit itself: its summary, cells and path, and any segments. */
final class FitFiles {

  private final ResultFolder results;
  private final StratumOutcome outcome;

  private FitFiles(ResultFolder results, StratumOutcome outcome) {
    this.results = results;
    this.outcome = outcome;
  }

  static void write(ResultFolder results, StratumOutcome outcome) {
    FitFiles writer = new FitFiles(results, outcome);
    writer.cells();
    StratumEstimate estimate = outcome.estimate();
    if (estimate == null) {
      results.write(
          ResultFile.FITS,
          writer.row().add(false, "", "", "", "", "", "", "", "", outcome.refusal(), ""));
      return;
    }
    writer.summary(estimate);
    PenalisedFit fit = estimate.penalised();
    if (fit != null) {
      writer.path(fit);
    }
    TrackedFit tracked = estimate.tracked();
    if (tracked != null) {
      SegmentFiles.write(results, outcome.stratum(), estimate, tracked);
    }
  }

  /** Every row of the table is listed. One that was not fitted has no segment and no rate. */
  private void cells() {
    StratumEstimate estimate = outcome.estimate();
    TrackedFit tracked = estimate == null ? null : estimate.tracked();
    int[] numbers = tracked == null ? null : tracked.segmentNumbers();
    for (Row row : outcome.table().rows()) {
      List<Object> cells = TableCsv.cells(outcome.stratum(), row);
      if (estimate != null && row.isUsable()) {
        int cell = estimate.grid().indexOf(row.block());
        cells.add(numbers == null || numbers[cell] == 0 ? "" : numbers[cell]);
        cells.add(estimate.rates().rate(cell));
      } else {
        cells.addAll(List.of("", ""));
      }
      results.write(ResultFile.CELLS, cells);
    }
  }

  private void summary(StratumEstimate estimate) {
    Grid grid = estimate.grid();
    ResultRow row =
        row().add(true, grid.cellsWithData(), grid.totalCases(), grid.totalPersonYears());
    PenalisedFit fit = estimate.penalised();
    row.add(fit instanceof Segmentation segments ? segments.segmentCount() : "");
    if (fit != null) {
      row.add(fit.penalty(), fit.criterion(), fit.criterionValue());
    } else {
      row.add("", "", "");
    }
    row.add(estimate.converged(), String.join(" ", estimate.warnings()));
    results.write(
        ResultFile.FITS, row.add(fit instanceof Segmentation segments ? segments.scatter() : ""));
  }

  private void path(PenalisedFit fit) {
    for (PathPoint point : fit.path()) {
      results.write(
          ResultFile.PATH,
          row()
              .add(point.penalty(), fit instanceof Segmentation ? point.segments() : "")
              .add(point.parameters(), point.negativeLogLikelihood())
              .add(point.value(Criterion.AIC), point.value(Criterion.BIC))
              .add(point.value(Criterion.EBIC), point.value(Criterion.CV))
              .add(point.converged(), point.penalty() == fit.penalty()));
    }
  }

  private ResultRow row() {
    return new ResultRow(outcome.stratum());
  }
}
