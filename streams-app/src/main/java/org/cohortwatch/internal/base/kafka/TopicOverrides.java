package org.cohortwatch.internal.base.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.NewTopic;
import org.cohortwatch.internal.base.config.Config;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The user's changes to the settings of new topics, for clusters that do not take ours. */
public final class TopicOverrides {

  private static final Logger LOG = LoggerFactory.getLogger(TopicOverrides.class);

  private static final String LOSS =
      "unless the cluster keeps records for ever, releases, alerts and uncounted changes can expire";

  /** What each of our settings is for, as the cost of doing without it. */
  private static final Map<String, String> COSTS =
      Map.of(
          "max.compaction.lag.ms",
          "the cluster decides how long an erased person's dates stay on its disks",
          "delete.retention.ms",
          "a monitor that is stopped for longer than the cluster keeps tombstones, often a day, can"
              + " miss withdrawals; run `cohortwatch reset` after such a stop",
          "min.compaction.lag.ms",
          "the topic of fits may keep less than a week of history",
          "segment.bytes",
          "with larger segments, restores and the dashboard's start read more",
          "message.timestamp.type",
          "the producers' clocks may decide which of a key's values in two partitions is the latest",
          "retention.ms",
          LOSS,
          "retention.bytes",
          LOSS);

  private final Config.Topics topics;

  public TopicOverrides(Config config) {
    this.topics = config.topics();
  }

  public boolean isEmpty() {
    return topics.settings().isEmpty();
  }

  /** Describes a new topic. Of our settings for it, an override replaces one or leaves it out. */
  public NewTopic specify(String name, int partitions, Map<String, String> ours) {
    Map<String, String> settings = new HashMap<>(ours);
    topics
        .settings()
        .forEach(
            (key, value) -> {
              if (value.isEmpty()) {
                settings.remove(key);
              } else if (ours.containsKey(key) || !COSTS.containsKey(key)) {
                settings.put(key, value);
              }
            });
    return new NewTopic(
            name,
            Optional.of(partitions),
            Optional.ofNullable(topics.replication()).map(Integer::shortValue))
        .configs(settings);
  }

  /** Says what each override of one of our settings costs. */
  void warn() {
    new TreeMap<>(topics.settings())
        .forEach(
            (key, value) -> {
              if (COSTS.containsKey(key)) {
                LOG.warn(
                    "New topics get {} {}: {}",
                    value.isEmpty() ? "no" : value + " as",
                    key,
                    COSTS.get(key));
              }
            });
  }
}
