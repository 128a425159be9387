package org.cohortwatch.estimator.internal.step;

import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.cohortwatch.estimator.internal.watch.Look;
import org.cohortwatch.estimator.internal.watch.Watch;
import org.cohortwatch.estimator.internal.watch.WatchState;
import org.cohortwatch.estimator.lexis.Table;
import org.jspecify.annotations.Nullable;

/**
 * The pure function from a stratum's state and table to its next state and updates. Thread-safe.
 * Interrupting the thread cancels a step.
 *
 * <p>The alerts do not depend on the segments, so a step without a refit raises the same ones.
 */
public final class Stepper {

  private final StepSettings settings;
  private final Refitter refitter;

  public Stepper(StepSettings settings) {
    this.settings = settings;
    this.refitter = new Refitter(settings, settings.excess());
  }

  /**
   * Refits a table, and looks at the periods that a closing adds.
   *
   * @param stratum chooses the known changes, and spreads the audits so that they do not coincide
   * @param closing null if nobody vouches for the table as it stands; there is then no look
   */
  public Step step(String stratum, StratumState state, Table table, @Nullable Closing closing) {
    long fit = state.fit() + 1;
    int every = settings.auditEvery();
    boolean audit = every > 0 && (fit + stratum.hashCode()) % every == 0;
    return step(
        stratum, state, table, closing, rows -> refitter.refit(state.views(), rows, fit, audit));
  }

  /** Makes the looks alone, and reports the fit as failed for a reason. The segments stay. */
  public Step stepWithoutRefit(
      String stratum, StratumState state, Table table, @Nullable Closing closing, String why) {
    return step(stratum, state, table, closing, rows -> Refit.failed(state.views(), why));
  }

  /** Bootstraps a table, and returns the stability of the state's change points by number. */
  public Map<Integer, Double> stabilities(StratumState state, Table table, int samples) {
    return refitter.stabilities(state.views(), watched(table), state.fit() + 1, samples);
  }

  private Step step(
      String stratum,
      StratumState state,
      Table table,
      @Nullable Closing closing,
      Function<Table, Refit> fitter) {
    Table rows = watched(table);
    Refit refit = fitter.apply(rows);
    Watch watch = new Watch(settings.tests().apply(stratum));
    Look look =
        closing == null ? Look.unchanged(state.watch()) : look(watch, state.watch(), rows, closing);
    Integer closed =
        closing == null ? state.closedThroughYear() : Integer.valueOf(closing.throughYear());
    FitCoverage coverage = FitCoverage.of(table, settings.ages());
    Integer last = coverage.throughYear();
    OpenYears open = OpenYears.NONE;
    if (last != null
        && (closed == null || last > closed)
        && refit.status() == Refit.Status.FITTED) {
      open =
          (closing == null ? state.openYears() : OpenYears.NONE)
              .after(rows, closed, () -> watch.provisional(look.state(), rows));
    }
    return new Step(
        state,
        new StratumState(state.fit() + 1, refit.views(), look.state(), closed, open),
        coverage,
        refit,
        look.alerts(),
        look.notices(),
        look.notWatchedBecause());
  }

  private Table watched(Table table) {
    return settings.ages() == null
        ? table
        : table.filter(row -> FitCoverage.isWithin(row, settings.ages()));
  }

  private static Look look(Watch watch, WatchState state, Table table, Closing closing) {
    Look looks = Look.unchanged(state);
    for (int year : lookYears(state, table, closing)) {
      looks = looks.then(watch.look(looks.state(), table, year));
    }
    return looks;
  }

  /** One look for each period that is newly closed; without any, one more at the corrected data. */
  private static List<Integer> lookYears(WatchState state, Table table, Closing closing) {
    NavigableSet<Integer> ends = FitCoverage.periodEnds(table).headSet(closing.throughYear(), true);
    Integer looked = state.throughYear();
    if (looked == null) {
      Integer baseline = ends.floor(closing.firstYear());
      return List.copyOf(baseline == null ? ends : ends.tailSet(baseline, true));
    }
    NavigableSet<Integer> years = new TreeSet<>(ends.tailSet(looked, false));
    // After an upgrade, the old years are looked at first, so that what they show is no news.
    if (years.isEmpty() || state.inherited()) {
      years.add(looked);
    }
    return List.copyOf(years);
  }
}
