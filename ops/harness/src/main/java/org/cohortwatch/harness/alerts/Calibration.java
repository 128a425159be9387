package org.cohortwatch.harness.alerts;

import static org.cohortwatch.estimator.internal.watch.SimulatedRegistry.ages;
import static org.cohortwatch.estimator.internal.watch.SimulatedRegistry.cohorts;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.cohortwatch.estimator.internal.watch.AlertEvent;
import org.cohortwatch.estimator.internal.watch.AlertEvent.Status;
import org.cohortwatch.estimator.internal.watch.NoticeEvent;
import org.cohortwatch.estimator.internal.watch.SimulatedRegistry;
import org.cohortwatch.estimator.internal.watch.SimulatedRegistry.Layout;
import org.cohortwatch.estimator.internal.watch.WatchRun;
import org.cohortwatch.estimator.surveillance.CohortTest;

/**
 * Measures false alerts, false notices and delays on simulated registries; ops/calibrate runs it.
 * It fails if a design raises clearly more false alerts than its budget allows.
 */
public final class Calibration {

  private static final int BASELINE_YEAR = 2004;
  private static final int YEARS_WATCHED = 20;
  private static final int ONSET = 2010;

  /** The chance that a design which keeps its budget exactly is failed. */
  private static final double BAD_LUCK = 0.001;

  /** A registry without a new cohort effect. */
  private record Quiet(String name, SimulatedRegistry registry, double budgetYears) {
    Quiet(String name, SimulatedRegistry registry) {
      this(name, registry, 400);
    }
  }

  /** A registry whose cohorts [from, to) change in the year of onset. */
  private record Changed(String name, SimulatedRegistry registry, int from, int to, double ratio) {}

  private final int registries;
  private final long seed;
  private final String only;

  private Calibration(int registries, long seed, String only) {
    this.registries = registries;
    this.seed = seed;
    this.only = only;
  }

  /** Takes the registries for each design, the seed, and a pattern for the designs' names. */
  public static void main(String[] args) {
    Calibration calibration =
        new Calibration(Integer.parseInt(args[0]), Long.parseLong(args[1]), args[2]);
    boolean kept = calibration.falseAlerts(quietDesigns());
    calibration.delays();
    System.exit(kept ? 0 : 1);
  }

  private static List<Quiet> quietDesigns() {
    return List.of(
        new Quiet("plain", new SimulatedRegistry()),
        new Quiet("budget-20", new SimulatedRegistry(), 20),
        new Quiet("budget-100", new SimulatedRegistry(), 100),
        new Quiet("budget-2000", new SimulatedRegistry(), 2000),
        new Quiet("ages-15", new SimulatedRegistry().ages(30, 45)),
        new Quiet("ages-100", new SimulatedRegistry().ages(0, 100)),
        new Quiet("baseline-5", new SimulatedRegistry().years(2000, 2025)),
        new Quiet("groups-5x1", new SimulatedRegistry().widths(5, 1)),
        new Quiet("groups-10x1", new SimulatedRegistry().widths(10, 1)),
        new Quiet("groups-5x5", new SimulatedRegistry().widths(5, 5)),
        new Quiet("groups-5x5-scattered", new SimulatedRegistry().widths(5, 5).scatter(0.05)),
        new Quiet("triangles-1", new SimulatedRegistry().layout(Layout.TRIANGLES)),
        new Quiet("triangles-5", new SimulatedRegistry().layout(Layout.TRIANGLES).widths(5, 5)),
        new Quiet("age-by-cohort", new SimulatedRegistry().layout(Layout.AGE_BY_COHORT)),
        new Quiet("rare", new SimulatedRegistry().casesPerYear(40)),
        new Quiet("clustered", new SimulatedRegistry().clusters(2)),
        new Quiet("scattered", new SimulatedRegistry().casesPerYear(20_000).scatter(0.15)),
        new Quiet("screening", new SimulatedRegistry().times(ages(60, 70, ONSET, 1.3))),
        new Quiet("narrow-screening", new SimulatedRegistry().times(ages(60, 65, ONSET, 1.3))),
        new Quiet(
            "restless", new SimulatedRegistry().widths(5, 1).casesPerYear(20_000).restless(0.015)),
        new Quiet(
            "old-curve",
            new SimulatedRegistry().casesPerYear(30_000).times(SimulatedRegistry.hump())));
  }

  private static List<Changed> changedDesigns() {
    return List.of(
        new Changed("rise", new SimulatedRegistry(), 1950, 1955, 1.3),
        new Changed("rise-wide", new SimulatedRegistry(), 1945, 1960, 1.2),
        new Changed("rise-5x1", new SimulatedRegistry().widths(5, 1), 1950, 1955, 1.3),
        new Changed("rise-5x5", new SimulatedRegistry().widths(5, 5), 1945, 1955, 1.3),
        new Changed(
            "rise-triangles", new SimulatedRegistry().layout(Layout.TRIANGLES), 1950, 1955, 1.3),
        new Changed(
            "rise-on-curve",
            new SimulatedRegistry().casesPerYear(30_000).times(SimulatedRegistry.hump()),
            1950,
            1955,
            1.3));
  }

  /** Prints a row for each design, and tells whether all of them kept their budget. */
  private boolean falseAlerts(List<Quiet> designs) {
    System.out.printf(
        "%-22s %7s %7s %8s %10s %12s %8s%n",
        "no new effect", "budget", "alerts", "allowed", "withdrawn", "at baseline", "notices");
    boolean allKept = true;
    for (Quiet design : designs) {
      if (design.name().matches(only)) {
        List<WatchRun> runs = run(design.name(), design.registry(), design.budgetYears());
        int alerts = count(runs, Status.RAISED, false);
        double allowed = registries * YEARS_WATCHED / design.budgetYears();
        boolean kept = PoissonDistribution.of(allowed).survivalProbability(alerts - 1) > BAD_LUCK;
        allKept &= kept;
        System.out.printf(
            Locale.ROOT,
            "%-22s %7.0f %7d %8.1f %10d %12d %8d%s%n",
            design.name(),
            design.budgetYears(),
            alerts,
            allowed,
            count(runs, Status.WITHDRAWN, false),
            count(runs, Status.RAISED, true),
            runs.stream()
                .flatMap(run -> run.notices().stream())
                .filter(NoticeEvent::isOpen)
                .count(),
            kept ? "" : "  over budget");
      }
    }
    System.out.println();
    return allKept;
  }

  private static int count(List<WatchRun> runs, Status status, boolean baseline) {
    return (int)
        runs.stream()
            .flatMap(run -> run.with(status).stream())
            .filter(event -> event.baseline() == baseline)
            .count();
  }

  private void delays() {
    System.out.printf(
        "%-22s %7s %11s %13s %13s%n",
        "new effect", "found", "first word", "mean delay", "other alerts");
    for (Changed design : changedDesigns()) {
      if (design.name().matches(only)) {
        SimulatedRegistry registry =
            design.registry().times(cohorts(design.from(), design.to(), ONSET, design.ratio()));
        List<WatchRun> runs = run(design.name(), registry, 400);
        int[] delays =
            runs.stream()
                .flatMap(run -> run.news().stream().filter(event -> finds(event, design)).limit(1))
                .mapToInt(event -> event.throughYear() - ONSET + 1)
                .toArray();
        int others = runs.stream().mapToInt(run -> run.news().size()).sum() - delays.length;
        System.out.printf(
            Locale.ROOT,
            "%-22s %7d %11.2f %13.2f %13d%n",
            design.name(),
            delays.length,
            runs.stream().flatMapToInt(run -> firstWord(run).stream()).average().orElse(Double.NaN),
            Arrays.stream(delays).average().orElse(Double.NaN),
            others);
      }
    }
  }

  /** Returns the years from the onset to the first notice or alert of a rise. */
  private static OptionalInt firstWord(WatchRun run) {
    return IntStream.concat(
            run.news().stream()
                .filter(event -> event.statement().comparison().isRise())
                .mapToInt(AlertEvent::throughYear),
            run.notices().stream()
                .filter(notice -> notice.isOpen() && notice.change().z() > 0)
                .mapToInt(NoticeEvent::throughYear))
        .map(year -> year - ONSET + 1)
        .filter(delay -> delay > 0)
        .min();
  }

  private static boolean finds(AlertEvent event, Changed design) {
    return event.throughYear() >= ONSET
        && event.statement().comparison().isRise()
        && WatchRun.overlap(event, design.from(), design.to()) > 0;
  }

  private List<WatchRun> run(String name, SimulatedRegistry registry, double budgetYears) {
    CohortTest test = CohortTest.defaults().withRecurrenceYears(budgetYears);
    long first = (seed << 48) + ((long) name.hashCode() << 16);
    return LongStream.range(first, first + registries)
        .parallel()
        .mapToObj(
            each ->
                WatchRun.of(
                    test,
                    registry.draw(each),
                    BASELINE_YEAR,
                    BASELINE_YEAR + YEARS_WATCHED,
                    registry.periodWidth()))
        .toList();
  }
}
