package org.cohortwatch.internal.stream.topology.refit;

import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/**
 * Runs jobs away from the stream thread, where a long one would outlast the transaction and get the
 * instance fenced. Cancelling a future interrupts its job.
 *
 * @param bootstraps a thread of its own, so that no refit waits for a bootstrap
 */
public record RefitWorkers(RefitRunner runner, Executor refits, Executor bootstraps) {

  public Future<RefitResult> refit(RefitJob job) {
    FutureTask<RefitResult> task = new FutureTask<>(() -> runner.refit(job));
    refits.execute(task);
    return task;
  }

  public Future<Map<Integer, Double>> bootstrap(RefitJob job) {
    FutureTask<Map<Integer, Double>> task = new FutureTask<>(() -> runner.bootstrap(job));
    bootstraps.execute(task);
    return task;
  }
}
