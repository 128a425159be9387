package org.cohortwatch.internal.stream.topology.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.cohortwatch.internal.stream.topology.ledger.SendTimer.Action;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SendTimerTest {

  private final SendTimer timer = new SendTimer();

  @BeforeEach
  void sendWhatWasRestored() {
    assertThat(timer.tick(0)).isEqualTo(Action.SEND);
  }

  @Test
  void aLoneRecordIsSentAndCommittedAtTheFirstQuietTick() {
    timer.recordCounted(10);

    assertThat(timer.tick(50)).isEqualTo(Action.WAIT);
    assertThat(timer.tick(100)).isEqualTo(Action.SEND_AND_COMMIT);
    assertThat(timer.tick(150)).isEqualTo(Action.WAIT);
  }

  @Test
  void aSteadyTrickleIsSentOnceASecond() {
    assertThat(firstSend(1, 50)).isEqualTo(1050);
  }

  @Test
  void aBacklogIsHeldForLongerAndThroughOtherPartitionsTurns() {
    assertThat(firstSend(10_000, 500)).isEqualTo(4500);
  }

  @Test
  void theEndOfABacklogIsSentAfterASecond() {
    IntStream.range(0, 10_000).forEach(record -> timer.recordCounted(0));

    assertThat(timer.tick(950)).isEqualTo(Action.WAIT);
    assertThat(timer.tick(1000)).isEqualTo(Action.SEND_AND_COMMIT);
  }

  private long firstSend(int records, int everyMillis) {
    for (long now = 50; now < 10_000; now += 50) {
      for (int record = 0; now % everyMillis == 0 && record < records; record++) {
        timer.recordCounted(now);
      }
      if (timer.tick(now) != Action.WAIT) {
        return now;
      }
    }
    throw new AssertionError("nothing was sent");
  }
}
