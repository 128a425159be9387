package org.cohortwatch.internal.commands.fit;

import org.cohortwatch.estimator.fit.Effects;
import org.cohortwatch.estimator.fit.Ensemble;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Survival;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Grid;
import org.jspecify.annotations.Nullable;

/** Writes what follows from a stratum's fit: its effects, its survival and its bootstrap. */
final class DerivedFiles {

  private static final double[] QUARTILES = {0.25, 0.5, 0.75};

  private final ResultFolder results;
  private final String stratum;
  private final StratumEstimate estimate;
  private final Grid grid;

  private DerivedFiles(ResultFolder results, String stratum, StratumEstimate estimate) {
    this.results = results;
    this.stratum = stratum;
    this.estimate = estimate;
    this.grid = estimate.grid();
  }

  static void write(
      ResultFolder results, String stratum, StratumEstimate estimate, boolean interactions) {
    DerivedFiles writer = new DerivedFiles(results, stratum, estimate);
    writer.mainEffects();
    for (int row = 0; row < writer.grid.rowCount(); row++) {
      writer.survival(row);
    }
    Ensemble ensemble = estimate.ensemble();
    for (int cell = 0; cell < writer.grid.size(); cell++) {
      if (writer.grid.hasData(cell) && interactions) {
        writer.interaction(cell);
      }
      if (writer.grid.hasData(cell) && ensemble != null) {
        writer.bootstrap(ensemble, cell);
      }
    }
  }

  private void mainEffects() {
    Effects effects = estimate.effects();
    results.write(ResultFile.EFFECTS, row().add("mean").spans(scale -> null).add(effects.mean()));
    for (int column = 0; column < grid.columnCount(); column++) {
      mainEffect(grid.columns(), column, effects.column(column));
    }
    Axis rows = grid.rows();
    for (int row = 0; rows != null && row < rows.size(); row++) {
      mainEffect(rows, row, effects.row(row));
    }
  }

  private void mainEffect(Axis axis, int index, double ratio) {
    results.write(
        ResultFile.EFFECTS,
        row().add(ResultRow.name(axis.dimension())).spans(axis, index).add(ratio));
  }

  private void interaction(int cell) {
    double ratio = estimate.effects().interaction(cell);
    results.write(
        ResultFile.EFFECTS, row().add("interaction").spans(grid.block(cell)::span).add(ratio));
  }

  private void survival(int row) {
    Survival curve = estimate.survival(row);
    double[] times = curve.times();
    for (double time : times) {
      results.write(
          ResultFile.SURVIVAL,
          row()
              .spans(grid.rows(), row)
              .add(time)
              .interval(curve.cumulativeHazard(time))
              .interval(curve.survival(time)));
    }
    for (int i = 0; times.length > 0 && i < QUARTILES.length; i++) {
      results.write(
          ResultFile.QUANTILES,
          row()
              .spans(grid.rows(), row)
              .add(times[0], QUARTILES[i])
              .interval(curve.quantile(QUARTILES[i])));
    }
  }

  private void bootstrap(Ensemble ensemble, int cell) {
    results.write(
        ResultFile.BOOTSTRAP,
        row().spans(grid.block(cell)::span).interval(ensemble.interval(cell)));
    int row = cell / grid.columnCount();
    int column = cell % grid.columnCount();
    Axis rows = grid.rows();
    if (column + 1 < grid.columnCount()) {
      border(ensemble, cell, cell + 1, place(grid.columns(), column + 1, rows, row));
    }
    if (rows != null && row + 1 < rows.size()) {
      border(
          ensemble, cell, cell + grid.columnCount(), place(rows, row + 1, grid.columns(), column));
    }
  }

  private ResultRow place(Axis across, int cut, @Nullable Axis along, int index) {
    ResultRow place = row().add(ResultRow.name(across.dimension()), across.cut(cut));
    return along == null
        ? place.add("", "", "")
        : place.add(ResultRow.name(along.dimension()), along.cut(index), along.cut(index + 1));
  }

  /** A side of a cell is listed if the fit or any sample has a border there. */
  private void border(Ensemble ensemble, int cell, int neighbour, ResultRow place) {
    if (grid.hasData(neighbour) && estimate.rates() instanceof Segmentation fit) {
      boolean inFit = fit.segmentOf(cell) != fit.segmentOf(neighbour);
      double share = ensemble.borderShare(cell, neighbour);
      if (inFit || share > 0) {
        results.write(ResultFile.BORDERS, place.add(inFit, share));
      }
    }
  }

  private ResultRow row() {
    return new ResultRow(stratum);
  }
}
