package org.cohortwatch.internal.commands.replay;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.cohortwatch.estimator.internal.step.Closing;
import org.cohortwatch.estimator.internal.step.FitCoverage;
import org.cohortwatch.estimator.internal.step.Step;
import org.cohortwatch.estimator.internal.step.Stepper;
import org.cohortwatch.estimator.internal.step.StratumState;
import org.cohortwatch.estimator.lexis.GridTooLargeException;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.stream.output.AnalysisSetup;
import org.cohortwatch.internal.stream.output.FitContext;
import org.cohortwatch.internal.stream.output.StepRecords;
import org.jspecify.annotations.Nullable;

/** Takes strata through their periods, as if each had come with a release. Thread-safe. */
public final class BackTest {

  /** The data through a year, which is closed unless the files say that it is not complete. */
  record Arrival(int throughYear, boolean closed) {}

  private final Config config;
  private final Stepper stepper;
  private final int fromYear;
  private final boolean onlyAlerts;
  private final Clock clock;

  /** Makes a back-test whose baseline is the years before {@code fromYear}. */
  public BackTest(Config config, int fromYear, boolean onlyAlerts, Clock clock) {
    this.config = config;
    this.stepper = AnalysisSetup.stepper(config);
    this.fromYear = fromYear;
    this.onlyAlerts = onlyAlerts;
    this.clock = clock;
  }

  boolean onlyAlerts() {
    return onlyAlerts;
  }

  /** Returns the steps of a stratum. One without usable periods gets a step that says so. */
  List<Arrival> arrivals(Table table, OptionalInt lastCompleteYear) {
    NavigableSet<Integer> ends = FitCoverage.periodEnds(table);
    NavigableSet<Integer> complete = ends.headSet(lastCompleteYear.orElse(Integer.MIN_VALUE), true);
    NavigableSet<Integer> years = new TreeSet<>(complete);
    years.headSet(fromYear).clear();
    Integer baseline = complete.lower(fromYear);
    if (baseline != null) {
      years.add(baseline);
    }
    List<Arrival> arrivals = new ArrayList<>();
    years.forEach(year -> arrivals.add(new Arrival(year, true)));
    if (arrivals.isEmpty() || complete.size() < ends.size()) {
      arrivals.add(new Arrival(0, false));
    }
    return arrivals;
  }

  void run(String stratum, Table table, List<Arrival> arrivals, Consumer<StepRecords> listener) {
    StratumState state = StratumState.initial();
    for (Arrival arrival : arrivals) {
      Instant start = clock.instant();
      Table sofar = arrival.closed ? table.through(arrival.throughYear) : table;
      Step step =
          step(stratum, state, sofar, arrival.closed ? Closing.through(arrival.throughYear) : null);
      state = step.after();
      Instant now = clock.instant();
      listener.accept(
          new StepRecords(
              step,
              new FitContext(
                  stratum,
                  config.fit().plane(),
                  config.fit().criterion(),
                  state.fit(),
                  now,
                  Duration.between(start, now),
                  (int) sofar.rows().stream().filter(row -> Double.isNaN(row.cases())).count(),
                  0,
                  null)));
    }
  }

  private Step step(String stratum, StratumState state, Table table, @Nullable Closing closing) {
    if (onlyAlerts) {
      return stepper.stepWithoutRefit(
          stratum, state, table, closing, "Only alerts were asked for.");
    }
    try {
      return stepper.step(stratum, state, table, closing);
    } catch (GridTooLargeException tooLarge) {
      return stepper.stepWithoutRefit(
          stratum, state, table, closing, AnalysisSetup.tooLarge(tooLarge.getMessage()));
    }
  }
}
