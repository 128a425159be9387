package org.cohortwatch.internal.base.kafka;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/** Questions about the topics on the cluster, by their names there. Each fails in one line. */
public final class ClusterTopics {

  private final Connection connection;

  ClusterTopics(Connection connection) {
    this.connection = connection;
  }

  public Set<String> names() {
    return listings().keySet();
  }

  /** Returns the id of a topic, which is new each time that it is created; empty if it is not. */
  public Optional<Uuid> idOf(String name) {
    return Optional.ofNullable(listings().get(name)).map(TopicListing::topicId);
  }

  /** Describes topics that must exist, each with what our user may do to it. */
  public Map<String, TopicDescription> describe(Collection<String> names) {
    DescribeTopicsOptions withRights =
        new DescribeTopicsOptions().includeAuthorizedOperations(true);
    return connection.await(
        connection.admin().describeTopics(names, withRights).allTopicNames(), "describe " + names);
  }

  /** Returns every partition of topics that must exist. */
  public List<TopicPartition> partitions(Collection<String> names) {
    return describe(names).values().stream()
        .flatMap(
            topic ->
                topic.partitions().stream()
                    .map(partition -> new TopicPartition(topic.name(), partition.partition())))
        .toList();
  }

  private Map<String, TopicListing> listings() {
    return connection.await(connection.admin().listTopics().namesToListings(), "list the topics");
  }
}
