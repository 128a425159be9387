package org.cohortwatch.internal.stream.topology.strata;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.common.errors.InterruptException;
import org.cohortwatch.internal.stream.topology.cells.CellStore;
import org.cohortwatch.internal.stream.topology.cells.StratumHeader;
import org.cohortwatch.internal.stream.topology.refit.RefitJob;
import org.cohortwatch.internal.stream.topology.refit.RefitWorkers;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Measures the stability of change points, one stratum of the task at a time and in turn. The
 * results wait in the stratum's slot for the next refit, which publishes them.
 */
final class StabilityScheduler {

  private static final Logger LOG = LoggerFactory.getLogger(StabilityScheduler.class);

  private record Running(
      ScheduledStratum scheduled, long revision, Future<Map<Integer, Double>> shares) {}

  private final CellStore cells;
  private final RefitWorkers workers;
  private final Map<ScheduledStratum, Long> lastTurn = new HashMap<>();
  private long turns;
  private @Nullable Running running;

  StabilityScheduler(CellStore cells, RefitWorkers workers) {
    this.cells = cells;
    this.workers = workers;
  }

  /** Collects a finished bootstrap, and starts the next if no refit is waiting for the cores. */
  void advance(Collection<ScheduledStratum> slots, boolean refitsWaiting) {
    if (running != null && running.shares.isDone()) {
      collect(running);
      running = null;
    }
    if (running == null && !refitsWaiting) {
      slots.stream()
          .filter(
              scheduled ->
                  scheduled.stratum.lacksStability()
                      && scheduled.stabilities.isEmpty()
                      && !scheduled.fitting)
          .min(Comparator.comparingLong(scheduled -> lastTurn.getOrDefault(scheduled, 0L)))
          .ifPresent(this::start);
    }
  }

  void cancel() {
    if (running != null) {
      running.shares.cancel(true);
    }
  }

  private void start(ScheduledStratum scheduled) {
    StratumHeader stratum = scheduled.stratum;
    RefitJob job =
        new RefitJob(
            stratum.name(), stratum.revision(), cells.snapshot(stratum), 0, null, null, Map.of());
    lastTurn.put(scheduled, ++turns);
    running = new Running(scheduled, stratum.revision(), workers.bootstrap(job));
  }

  private void collect(Running done) {
    ScheduledStratum scheduled = done.scheduled;
    try {
      scheduled.stabilities = done.shares.get();
    } catch (ExecutionException failed) {
      LOG.warn("A bootstrap failed: {}", String.valueOf(failed.getCause()));
    } catch (InterruptedException interrupted) {
      throw new InterruptException(interrupted);
    }
    scheduled.stabilityRevision = done.revision;
    if (scheduled.stabilities.isEmpty()) {
      scheduled.stratum.markStability(done.revision);
      cells.save(scheduled.stratum);
    }
  }
}
