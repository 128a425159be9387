package org.cohortwatch.internal.stream.topology.strata;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.errors.StreamsException;
import org.cohortwatch.estimator.internal.step.Closing;
import org.cohortwatch.internal.stream.topology.cells.CellStore;
import org.cohortwatch.internal.stream.topology.cells.StratumHeader;
import org.cohortwatch.internal.stream.topology.closing.ClosingDecision;
import org.cohortwatch.internal.stream.topology.closing.ClosingState;
import org.cohortwatch.internal.stream.topology.refit.RefitJob;
import org.cohortwatch.internal.stream.topology.refit.RefitResult;
import org.cohortwatch.internal.stream.topology.refit.RefitWorkers;

/**
 * The refits of one task that are under way. Nothing is stored when one starts; its state and its
 * records go into one transaction when it ends. So after a crash it is simply due again.
 */
final class RunningRefits {

  private record Running(
      PlannedRefit plan, RefitJob job, long startMillis, Future<RefitResult> result) {}

  private final CellStore cells;
  private final RefitWorkers workers;
  private final long settings;
  private final List<Running> running = new ArrayList<>();

  RunningRefits(CellStore cells, RefitWorkers workers, long settings) {
    this.cells = cells;
    this.workers = workers;
    this.settings = settings;
  }

  int size() {
    return running.size();
  }

  void start(PlannedRefit plan, long nowMillis) {
    ScheduledStratum scheduled = plan.scheduled();
    StratumHeader stratum = scheduled.stratum;
    ClosingDecision.Close close = plan.close();
    boolean look = close != null && close.news() && close.throughYear() != ClosingState.NO_YEAR;
    RefitJob job =
        new RefitJob(
            stratum.name(),
            stratum.revision(),
            cells.snapshot(stratum),
            stratum.heldBlocks(),
            look && close != null ? new Closing(close.firstYear(), close.throughYear()) : null,
            plan.waitingFor().isEmpty() ? null : plan.waitingFor(),
            scheduled.stabilities);
    scheduled.fitting = true;
    running.add(new Running(plan, job, nowMillis, workers.refit(job)));
  }

  /** Stores and hands over the refits that have ended, and tells whether there were any. */
  boolean finish(BiConsumer<StratumHeader, RefitResult> publish) {
    List<Running> done = running.stream().filter(refit -> refit.result.isDone()).toList();
    for (Running refit : done) {
      running.remove(refit);
      RefitResult result = resultOf(refit);
      store(refit, result);
      publish.accept(refit.plan.scheduled().stratum, result);
    }
    return !done.isEmpty();
  }

  void cancel() {
    running.forEach(refit -> refit.result.cancel(true));
  }

  private void store(Running refit, RefitResult result) {
    ScheduledStratum scheduled = refit.plan.scheduled();
    StratumHeader stratum = scheduled.stratum;
    long revision = refit.job.revision();
    stratum.markFitted(
        new StratumHeader.Fitted(
            revision, settings, refit.plan.waitingFor(), result.fit().getOpenAlerts()),
        refit.startMillis);
    ClosingDecision.Close close = refit.plan.close();
    if (close != null) {
      stratum.closingState().apply(close, revision);
    }
    if (!refit.job.stabilities().isEmpty()) {
      stratum.markStability(scheduled.stabilityRevision);
      scheduled.stabilities = Map.of();
    }
    cells.saveAnalysis(stratum, result.analysis());
    cells.save(stratum);
    scheduled.fitting = false;
  }

  /** A fit that fails is a result. What is thrown here is a state that cannot be read at all. */
  private static RefitResult resultOf(Running refit) {
    try {
      return refit.result.get();
    } catch (ExecutionException failed) {
      throw new StreamsException("a stratum could not be analysed", failed.getCause());
    } catch (InterruptedException interrupted) {
      throw new InterruptException(interrupted);
    }
  }
}
