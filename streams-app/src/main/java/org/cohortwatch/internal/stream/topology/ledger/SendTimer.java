package org.cohortwatch.internal.stream.topology.ledger;

/**
 * Says when a partition of the ledger sends its sums to the strata.
 *
 * <p>A trickle of records goes as soon as it pauses, or after a second. A backlog is held for
 * longer: every message costs its stratum a write, so with many strata each should carry many
 * people.
 */
final class SendTimer {

  /** What is to be done at a tick. */
  enum Action {
    WAIT,
    SEND,
    /** Nothing more is coming, so the results need not wait for the usual commit. */
    SEND_AND_COMMIT
  }

  /**
   * More unsent records than this are a backlog. A short outage leaves fewer, and must not wait.
   */
  private static final int TRICKLE_RECORDS = 5000;

  private static final long TRICKLE_HOLD_MILLIS = 1000;
  private static final long BACKLOG_HOLD_MILLIS = 4000;

  /** A shorter pause in a backlog is only another partition's turn. */
  private static final long BACKLOG_PAUSE_MILLIS = 1000;

  /** At the start, the restored outbox may hold sums. */
  private boolean unsent = true;

  private long unsentSinceMillis;
  private int unsentRecords;
  private long lastRecordMillis;
  private boolean recordSinceTick;

  void recordCounted(long nowMillis) {
    changed(nowMillis);
    unsentRecords++;
    lastRecordMillis = nowMillis;
    recordSinceTick = true;
  }

  /** Takes note of a change that did not come from a new record. */
  void changed(long nowMillis) {
    if (!unsent) {
      unsent = true;
      unsentSinceMillis = nowMillis;
    }
  }

  Action tick(long nowMillis) {
    boolean backlog = unsentRecords > TRICKLE_RECORDS;
    boolean paused =
        backlog ? nowMillis - lastRecordMillis >= BACKLOG_PAUSE_MILLIS : !recordSinceTick;
    long hold = backlog ? BACKLOG_HOLD_MILLIS : TRICKLE_HOLD_MILLIS;
    recordSinceTick = false;
    if (!unsent || (!paused && nowMillis - unsentSinceMillis < hold)) {
      return Action.WAIT;
    }
    Action action = paused && unsentRecords > 0 ? Action.SEND_AND_COMMIT : Action.SEND;
    unsent = false;
    unsentRecords = 0;
    return action;
  }
}
