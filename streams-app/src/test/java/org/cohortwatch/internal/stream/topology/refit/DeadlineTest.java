package org.cohortwatch.internal.stream.topology.refit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class DeadlineTest {

  @Test
  void itInterruptsItsThreadAndTakesTheInterruptBackWhenClosed() {
    Deadline deadline = new Deadline(Duration.ofMillis(1));
    try (deadline) {
      while (!Thread.currentThread().isInterrupted()) {
        LockSupport.park();
      }
    }

    assertThat(deadline.hasPassed()).isTrue();
    assertThat(Thread.interrupted()).isFalse();
  }

  @Test
  void onceClosedItInterruptsNothing() {
    Deadline deadline = new Deadline(Duration.ofDays(1));

    deadline.close();

    assertThat(deadline.hasPassed()).isFalse();
    assertThat(Thread.interrupted()).isFalse();
  }
}
