package org.cohortwatch.internal.serving.delivery;

import java.time.Duration;

/** How one try to send a message ended. A reason is logged, so it holds no address or secret. */
sealed interface SendResult {

  /** The receiver has the message. */
  record Accepted() implements SendResult {}

  /**
   * A later try may succeed.
   *
   * @param retryAfter the pause that the receiver asked for; zero if it asked for none
   */
  record Failed(String reason, Duration retryAfter) implements SendResult {
    Failed(String reason) {
      this(reason, Duration.ZERO);
    }
  }

  /** The receiver will never take this message. */
  record Refused(String reason) implements SendResult {}
}
