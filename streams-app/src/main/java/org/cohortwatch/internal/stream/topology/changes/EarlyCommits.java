package org.cohortwatch.internal.stream.topology.changes;

import java.time.Duration;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Commits ahead of the usual interval when results are waiting, but not too often. Each commit has
 * the brokers write a marker to every replica of every partition that it touched, so a steady
 * trickle of inputs, each committed by itself, would keep them busier than a backlog does.
 */
public final class EarlyCommits {

  /** A result is already a refit interval old, and may wait this share of one longer. */
  private static final int COMMITS_IN_AN_INTERVAL = 4;

  private static final class Turn {
    boolean wanted;
    long nextMillis;
  }

  /** The tasks of one stream thread share a transaction. */
  private static final ThreadLocal<Turn> TURN = ThreadLocal.withInitial(Turn::new);

  private final long gapMillis;

  public EarlyCommits(Duration refitInterval) {
    this.gapMillis = refitInterval.toMillis() / COMMITS_IN_AN_INTERVAL;
  }

  /** Call it at every tick, and say whether the tick has sent something that should not wait. */
  public void tick(boolean wanted, ProcessingContext context, long nowMillis) {
    Turn turn = TURN.get();
    turn.wanted |= wanted;
    if (turn.wanted && nowMillis >= turn.nextMillis) {
      turn.wanted = false;
      turn.nextMillis = nowMillis + gapMillis;
      context.commit();
    }
  }
}
