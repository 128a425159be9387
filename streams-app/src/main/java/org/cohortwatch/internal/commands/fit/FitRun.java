package org.cohortwatch.internal.commands.fit;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import org.cohortwatch.estimator.fit.PenalisedFit;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.WorkerPool;
import org.cohortwatch.internal.files.tally.CountedPerson;
import org.cohortwatch.internal.serving.report.Report;
import org.cohortwatch.internal.serving.report.StratumResult;
import org.jspecify.annotations.Nullable;

/** One run of {@code fit}: strata are fitted in parallel, and written and told in order. */
public final class FitRun {

  private final FitMethod method;
  private final Report report;
  private final boolean withTrends;
  private final Clock clock;
  private final PrintWriter out;
  private final PrintWriter err;
  private final Map<String, FollowedPeople> rosters = new HashMap<>();
  private final Set<String> saidOnce = new HashSet<>();
  private int fitted;
  private @Nullable String firstRefusal;

  /**
   * Results are told on {@code out}, and warnings on {@code err}.
   *
   * @param withTrends whether the report shows trends, which need ages and calendar years
   */
  public FitRun(
      FitMethod method,
      Report report,
      boolean withTrends,
      Clock clock,
      PrintWriter out,
      PrintWriter err) {
    this.method = method;
    this.report = report;
    this.withTrends = withTrends;
    this.clock = clock;
    this.out = out;
    this.err = err;
  }

  /** Takes note of a person while the files are read. */
  public void enrol(CountedPerson life) {
    if (life.followed()) {
      rosters
          .computeIfAbsent(life.stratum(), name -> new FollowedPeople(method.resamples()))
          .add(life);
    }
  }

  /**
   * Fits the tables, adds them to the report, and returns how many could be fitted.
   *
   * @throws BadInput if none could; the folder's files are then left as they were
   */
  public int run(SortedMap<String, Table> tables, Path folder, int threads) throws IOException {
    try (ResultFolder results = new ResultFolder(folder, method.bootstrap() != null);
        WorkerPool pool = new WorkerPool(threads)) {
      pool.inOrder(
          tables.entrySet(),
          stratum -> fit(stratum.getKey(), stratum.getValue(), pool),
          outcome -> publish(outcome, results, tables.size() > 1));
      if (fitted == 0) {
        throw new BadInput(firstRefusal == null ? "the input has no rows" : firstRefusal);
      }
      results.commit();
    }
    return fitted;
  }

  private StratumOutcome fit(String stratum, Table table, WorkerPool pool) {
    StratumOutcome outcome = StratumFitter.fit(method, stratum, table, rosters.get(stratum), pool);
    StratumResult result = ReportedFit.of(outcome, method, clock.instant());
    report.add(withTrends ? result.withTable(table) : result);
    return outcome;
  }

  private void publish(StratumOutcome outcome, ResultFolder results, boolean several) {
    FitFiles.write(results, outcome);
    String stratum = outcome.stratum();
    StratumEstimate estimate = outcome.estimate();
    if (estimate == null) {
      String refusal = stratum + " cannot be fitted: " + outcome.refusal();
      firstRefusal = firstRefusal == null ? refusal : firstRefusal;
      if (several) {
        err.println(refusal);
      }
      return;
    }
    fitted++;
    boolean interactions = method.model() != FitModel.AGE_COHORT && method.plane().rows() != null;
    DerivedFiles.write(results, stratum, estimate, interactions);
    out.println(stratum + ": " + summary(estimate));
    if (estimate.resampling() != null && saidOnce.add(estimate.resampling())) {
      err.println(estimate.resampling());
    }
    estimate.warnings().forEach(warning -> err.println(stratum + ": " + warning));
    warnOfRowsLeftOut(outcome);
  }

  private void warnOfRowsLeftOut(StratumOutcome outcome) {
    double cases =
        outcome.table().rows().stream()
            .filter(row -> !row.isUsable() && row.cases() > 0)
            .mapToDouble(Row::cases)
            .sum();
    if (cases > 0) {
      err.printf(
          Locale.ROOT,
          "%s: Cases in open age groups or without person-years are not fitted: %,.0f.%n",
          outcome.stratum(),
          cases);
    }
  }

  private static String summary(StratumEstimate estimate) {
    Grid grid = estimate.grid();
    String summary =
        String.format(
            Locale.ROOT, "cases %,.0f, cells %,d", grid.totalCases(), grid.cellsWithData());
    PenalisedFit fit = estimate.penalised();
    if (fit instanceof Segmentation segments) {
      summary += ", segments " + segments.segmentCount();
    }
    if (fit != null) {
      summary +=
          String.format(
              Locale.ROOT,
              ", penalty %.3g, %s %.1f",
              fit.penalty(),
              fit.criterion(),
              fit.criterionValue());
    }
    if (fit instanceof Segmentation segments && segments.scatter() > 0) {
      summary += String.format(Locale.ROOT, ", scatter %.1f%%", 100 * segments.scatter());
    }
    return summary;
  }
}
