package org.cohortwatch.internal.stream.monitor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.apache.kafka.common.TopicPartition;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Reachability;

/** Questions about the cluster's topics. Each fails in one line. */
final class Topics {

  private Topics() {}

  static Set<String> names(Connection connection) {
    return await(connection, connection.admin().listTopics().names(), "list the topics");
  }

  static Map<String, Integer> partitionCounts(Connection connection, Collection<String> names) {
    Map<String, Integer> counts = new TreeMap<>();
    await(
            connection,
            connection.admin().describeTopics(names).allTopicNames(),
            "describe the topics")
        .forEach((name, topic) -> counts.put(name, topic.partitions().size()));
    return counts;
  }

  static List<TopicPartition> partitions(Map<String, Integer> counts) {
    List<TopicPartition> partitions = new ArrayList<>();
    counts.forEach(
        (topic, count) -> {
          for (int partition = 0; partition < count; partition++) {
            partitions.add(new TopicPartition(topic, partition));
          }
        });
    return partitions;
  }

  /** Waits for an admin call. The action completes the phrase "could not ...". */
  static <T> T await(Connection connection, Future<T> answer, String action) {
    return Reachability.await(answer, connection.config().cluster(), action);
  }
}
