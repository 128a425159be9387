package org.cohortwatch.internal.stream.monitor;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;

/** The settings of Kafka Streams: our tuning, and over it whatever the user has set. */
public final class StreamsSettings {

  /** How long the changelogs keep a deletion for an instance that is away. */
  static final Duration TOMBSTONES_KEPT = Duration.ofDays(30);

  private static final String TOPIC_PREFIX = "topic.";

  private static final Map<String, String> TOPIC_SETTINGS =
      Map.of(
          // The stores' changelogs must erase a withdrawn key as the inputs do.
          "max.compaction.lag.ms",
          Long.toString(Duration.ofDays(7).toMillis()),
          "delete.retention.ms",
          Long.toString(TOMBSTONES_KEPT.toMillis()),
          // A restore reads all that is not yet compacted, and the open segment never is.
          "segment.bytes",
          Integer.toString(64 << 20));

  private StreamsSettings() {}

  /** Returns the settings that Kafka Streams would create one of its topics with. */
  static Map<String, String> ofTopic(Connection connection, String topic) {
    Map<String, String> settings = new HashMap<>(TOPIC_SETTINGS);
    settings.put("message.timestamp.type", "CreateTime");
    settings.putAll(
        topic.endsWith("-changelog")
            ? Map.of("cleanup.policy", "compact")
            : Map.of("cleanup.policy", "delete", "retention.ms", "-1", "retention.bytes", "-1"));
    connection
        .config()
        .cluster()
        .streams()
        .forEach(
            (key, value) -> {
              if (key.startsWith(TOPIC_PREFIX)) {
                settings.put(key.substring(TOPIC_PREFIX.length()), value);
              }
            });
    return settings;
  }

  public static Properties of(Connection connection, Path stateFolder, String instanceId) {
    Config.Instance instance = connection.config().instance();
    Properties settings = new Properties();
    settings.put("state.dir", stateFolder.toString());
    settings.put("num.stream.threads", instance.streamThreads());
    settings.put("ensure.explicit.internal.resource.naming", true);
    settings.put("rocksdb.config.setter", BoundedRocksDb.class);
    settings.put(BoundedRocksDb.BUDGET_BYTES, instance.stateMemoryBytes());
    settings.put("statestore.cache.max.bytes", 32L << 20);

    // Only committed writes reach RocksDB, so a crash does not cost a restore from the beginning.
    settings.put("enable.transactional.statestores", true);
    // Long commits and big batches carry a backlog. When idle, the processors ask for a commit.
    settings.put("commit.interval.ms", 1000);
    settings.put("producer.batch.size", 128 << 10);
    // Nothing can be read before its commit, which sends all at once, so waiting delays nothing.
    settings.put("producer.linger.ms", 500);
    settings.put("poll.ms", 50);
    // Nothing depends on the order of timestamps, so no partition need wait for another.
    settings.put("max.task.idle.ms", -1);

    // A restarted instance takes its own place at once. A lost one is replaced after the session.
    settings.put("main.consumer.group.instance.id", instanceId);
    settings.put("main.consumer.session.timeout.ms", 10_000);
    settings.put("main.consumer.heartbeat.interval.ms", 1000);

    // A new instance takes its share once it has copied the stores, which is checked this often.
    settings.put("probing.rebalance.interval.ms", 60_000);
    settings.put("max.warmup.replicas", 8);
    TOPIC_SETTINGS.forEach((name, value) -> settings.put(TOPIC_PREFIX + name, value));
    settings.putAll(connection.streamsProperties());
    settings.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
    return settings;
  }
}
