package org.cohortwatch.internal.stream.topology.strata;

import java.util.function.DoubleSupplier;
import org.cohortwatch.internal.base.config.Config;

/**
 * Says how many refits one task may have under way.
 *
 * <p>While a backlog is being counted, every stratum is always due, and each fit is out of date
 * before it ends. Refits would then take the cores from the counting, and put off the fits that
 * matter. So the task makes one at a time, and rests after each. The strata still take turns.
 */
final class RefitThrottle {

  /** Enough to keep the workers busy between ticks, and few enough to bound the snapshots held. */
  private static final int QUEUED_PER_THREAD = 2;

  /** More input records than this that wait to be counted are a backlog. */
  private static final double BACKLOG_RECORDS = 100_000;

  /**
   * A backlog that sends this task no change for so long is another instance's, or stuck. Shorter
   * pauses are usual, since the stream thread works through one partition's records at a time.
   */
  private static final long QUIET_MILLIS = 30_000;

  /** The share of the workers' time that all tasks together take during a backlog. */
  private static final double SHARE_OF_WORKERS = 0.2;

  /** Rests are cut short where the strata's turns would take longer than so many intervals. */
  private static final int INTERVALS_IN_A_ROUND = 12;

  private final DoubleSupplier lag;
  private final int most;
  private final double restPerMilli;
  private final long intervalMillis;
  private long lastChangeMillis;
  private long restUntilMillis;

  RefitThrottle(Config config, DoubleSupplier lag) {
    int threads = config.refit().threads();
    this.lag = lag;
    this.most = QUEUED_PER_THREAD * threads;
    this.restPerMilli =
        Math.max(0, config.topics().partitions() / (SHARE_OF_WORKERS * threads) - 1);
    this.intervalMillis = config.refit().interval().toMillis();
  }

  /** Returns the number of refits that may be under way when there is no backlog. */
  int most() {
    return most;
  }

  void changed(long nowMillis) {
    lastChangeMillis = nowMillis;
  }

  /** Takes note of a refit that has ended, in a task of so many strata. */
  void refitted(long tookMillis, int strata, long nowMillis) {
    long restOfTurn = INTERVALS_IN_A_ROUND * intervalMillis / strata - tookMillis;
    long longest = Math.min(intervalMillis, restOfTurn);
    restUntilMillis = nowMillis + Math.min(longest, (long) (restPerMilli * tookMillis));
  }

  /** Returns how many more refits may start now. */
  int room(int running, long nowMillis) {
    if (lag.getAsDouble() > BACKLOG_RECORDS && nowMillis - lastChangeMillis < QUIET_MILLIS) {
      return running == 0 && nowMillis >= restUntilMillis ? 1 : 0;
    }
    return most - running;
  }
}
