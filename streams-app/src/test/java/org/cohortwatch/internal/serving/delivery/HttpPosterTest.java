package org.cohortwatch.internal.serving.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpPosterTest {

  private static final Clock CLOCK =
      Clock.fixed(Instant.parse("2026-06-01T12:00:00Z"), ZoneOffset.UTC);

  private final Receiver receiver = new Receiver();

  @AfterEach
  void stop() {
    receiver.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 410, 413, 415, 422})
  void anAnswerThatRejectsTheMessageIsFinal(int status) throws InterruptedException {
    receiver.answer(status);

    assertThat(post(Duration.ofMinutes(1))).isEqualTo(new SendResult.Refused("status " + status));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          302 | ''                            | 0
          401 | ''                            | 0
          404 | ''                            | 0
          429 | 120                           | 120
          413 | 5                             | 5
          503 | Mon, 01 Jun 2026 12:10:00 GMT | 600
          503 | Mon, 01 Jun 2026 11:00:00 GMT | 0
          503 | 99999999999999999999999       | 86400
          503 | soon                          | 0
          """)
  void anyOtherIsTriedAgainAfterThePauseThatItAsksFor(int status, String header, long seconds)
      throws InterruptedException {
    receiver.answer(status);
    receiver.retryAfter = header;

    assertThat(post(Duration.ofMinutes(1)))
        .isEqualTo(new SendResult.Failed("status " + status, Duration.ofSeconds(seconds)));
  }

  @Test
  void aReceiverThatNeverAnswersIsGivenUpOn() throws InterruptedException {
    receiver.answer(Receiver.NO_ANSWER);

    assertThat(post(Duration.ofMillis(100)))
        .isEqualTo(new SendResult.Failed("no answer within 100 ms"));
  }

  private SendResult post(Duration timeout) throws InterruptedException {
    return new HttpPoster(URI.create(receiver.url("/hook")), timeout, CLOCK).post("{}", Map.of());
  }
}
