package org.cohortwatch.internal.serving.delivery;

import java.math.BigInteger;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Makes one try to post JSON to a URL. It follows no redirect, which could leak a token. */
final class HttpPoster {

  /**
   * The answers that reject the message itself, or say that the receiver is gone for good. 401, 403
   * and 404 are not among them: a setting is wrong, and the messages should wait until it is right.
   */
  private static final Set<Integer> REFUSALS = Set.of(400, 410, 413, 415, 422);

  private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(1);

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI url;
  private final Duration timeout;
  private final Clock clock;

  HttpPoster(URI url, Duration timeout, Clock clock) {
    this.url = url;
    this.timeout = timeout;
    this.clock = clock;
  }

  SendResult post(String json, Map<String, String> headers) throws InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(json));
    headers.forEach(request::header);
    // A request's own timeout ends with the headers, and a receiver could then stall for ever.
    Future<HttpResponse<Void>> answer =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
    try {
      return outcome(answer.get(timeout.toMillis(), TimeUnit.MILLISECONDS));
    } catch (TimeoutException silent) {
      return new SendResult.Failed("no answer within " + timeout.toMillis() + " ms");
    } catch (ExecutionException failed) {
      // An exception's message may hold the URL, which for a chat service is the secret.
      Throwable cause = failed.getCause();
      return new SendResult.Failed((cause == null ? failed : cause).getClass().getSimpleName());
    } finally {
      answer.cancel(true);
    }
  }

  private SendResult outcome(HttpResponse<Void> response) {
    int status = response.statusCode();
    if (status / 100 == 2) {
      return new SendResult.Accepted();
    }
    Optional<Duration> retryAfter =
        response.headers().firstValue("Retry-After").flatMap(this::pause);
    return REFUSALS.contains(status) && retryAfter.isEmpty()
        ? new SendResult.Refused("status " + status)
        : new SendResult.Failed("status " + status, retryAfter.orElse(Duration.ZERO));
  }

  /** Reads {@code Retry-After}, which is a number of seconds or a date. */
  private Optional<Duration> pause(String header) {
    BigInteger seconds;
    try {
      seconds = header.matches("\\d+") ? new BigInteger(header) : secondsUntil(header);
    } catch (DateTimeParseException unreadable) {
      return Optional.empty();
    }
    BigInteger longest = BigInteger.valueOf(LONGEST_RETRY_AFTER.toSeconds());
    return Optional.of(Duration.ofSeconds(seconds.max(BigInteger.ZERO).min(longest).longValue()));
  }

  private BigInteger secondsUntil(String date) {
    Instant then = DateTimeFormatter.RFC_1123_DATE_TIME.parse(date, Instant::from);
    return BigInteger.valueOf(then.getEpochSecond() - clock.instant().getEpochSecond());
  }
}
