package org.cohortwatch.internal.stream.topology.ledger;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.cohortwatch.internal.stream.topology.metrics.TopologyMeters;
import org.cohortwatch.wire.RegistryUnavailableException;
import org.cohortwatch.wire.internal.Framing;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps calls to the schema registry off the stream threads, whose transactions last ten seconds at
 * most. The first record of a schema is decoded on another thread, and waited for briefly. Once one
 * has been read the serde holds the schema, and the rest are decoded in place. It is thread-safe.
 */
public final class SchemaLookups {

  private static final Logger LOG = LoggerFactory.getLogger(SchemaLookups.class);
  private static final Duration PATIENCE = Duration.ofSeconds(1);
  private static final long RETRY_MILLIS = 500;
  private static final long WARN_EVERY_MILLIS = 30_000;
  private static final int MOST_FAILURES_KEPT = 10_000;

  private record Use(String topic, Object schema) {}

  private final Executor executor;
  private final TopologyMeters meters;
  private final Set<Use> known = ConcurrentHashMap.newKeySet();
  private final Map<Use, Long> failedAtMillis = new ConcurrentHashMap<>();

  /** The last look-up, which may have outlasted the wait for it. */
  private CompletableFuture<?> last = CompletableFuture.completedFuture(null);

  private volatile long warnedAtMillis;

  public SchemaLookups(Executor executor, TopologyMeters meters) {
    this.executor = executor;
    this.meters = meters;
  }

  /**
   * Returns what a decoding returns, or throws what it throws.
   *
   * @param framing null if the bytes name no schema
   * @throws RegistryUnavailableException also if the answer is not there yet
   */
  <T extends @Nullable Object> T decode(
      String topic, @Nullable Framing framing, long nowMillis, Supplier<T> decoding) {
    if (framing == null) {
      return decoding.get();
    }
    Use use = new Use(topic, framing.schema());
    return known.contains(use) ? decoding.get() : lookUp(use, nowMillis, decoding);
  }

  private synchronized <T extends @Nullable Object> T lookUp(
      Use use, long nowMillis, Supplier<T> decoding) {
    Long failed = failedAtMillis.get(use);
    if (!last.isDone() || (failed != null && nowMillis - failed < RETRY_MILLIS)) {
      throw notYet();
    }
    CompletableFuture<T> answer =
        CompletableFuture.supplyAsync(() -> attempt(use, nowMillis, decoding), executor);
    last = answer;
    try {
      // A schema that has failed before is not waited for again.
      return answer.get(failed == null ? PATIENCE.toMillis() : 0, TimeUnit.MILLISECONDS);
    } catch (TimeoutException slow) {
      throw notYet();
    } catch (ExecutionException thrown) {
      throw thrown.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(thrown);
    } catch (InterruptedException interrupted) {
      throw new InterruptException(interrupted);
    }
  }

  private <T extends @Nullable Object> T attempt(Use use, long nowMillis, Supplier<T> decoding) {
    failedAtMillis.remove(use);
    try {
      T decoded = decoding.get();
      known.add(use);
      return decoded;
    } catch (RegistryUnavailableException outage) {
      if (failedAtMillis.size() >= MOST_FAILURES_KEPT) {
        failedAtMillis.clear();
      }
      failedAtMillis.put(use, nowMillis);
      meters.waitedForRegistry();
      if (nowMillis - warnedAtMillis >= WARN_EVERY_MILLIS) {
        warnedAtMillis = nowMillis;
        LOG.warn(
            "Records of schema {} are set aside, and releases wait for them: {}",
            use.schema(),
            outage.getMessage());
      }
      throw outage;
    }
  }

  private static RegistryUnavailableException notYet() {
    return new RegistryUnavailableException("the schema registry has not answered yet", null);
  }
}
