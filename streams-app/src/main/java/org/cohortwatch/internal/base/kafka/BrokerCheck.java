package org.cohortwatch.internal.base.kafka;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.cohortwatch.internal.base.config.ClusterConfig;
import org.cohortwatch.internal.base.config.SettingKey;
import org.cohortwatch.internal.base.support.Failure;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the clusters on which the monitor would hang or miscount without a word. */
public final class BrokerCheck {

  private static final Logger LOG = LoggerFactory.getLogger(BrokerCheck.class);

  private final Connection connection;
  private final ClusterConfig cluster;
  private final Collection<Node> brokers;

  private BrokerCheck(Connection connection) {
    this.connection = connection;
    cluster = connection.config().cluster();
    brokers = connection.await(connection.admin().describeCluster().nodes(), "list the brokers");
  }

  /** Fails in one line if the cluster will not do. Call it once the topics exist. */
  public static void run(Connection connection) {
    BrokerCheck check = new BrokerCheck(connection);
    TopicDescription sample = check.describe(connection.name(Topic.CASES));
    check.requireTopicIds(sample);
    check.warnOfOneCopy(sample);
    check.requireRoomForKafkasOwnTopics();
  }

  /** Only its id tells a changelog from the one of the same name that a reset has deleted. */
  private void requireTopicIds(TopicDescription topic) {
    if (Objects.requireNonNullElse(topic.topicId(), Uuid.ZERO_UUID).equals(Uuid.ZERO_UUID)) {
      throw new Failure(
          "Kafka at %s gives its topics no ids; Cohortwatch needs brokers of version 2.8 or later"
              .formatted(cluster.bootstrapServers()));
    }
  }

  private void warnOfOneCopy(TopicDescription topic) {
    if (brokers.size() > 1 && topic.partitions().get(0).replicas().size() == 1) {
      LOG.warn(
          "The topic {} has one copy on {} brokers, and is lost with one of them; {} sets the"
              + " copies of new topics",
          topic.name(),
          brokers.size(),
          SettingKey.TOPIC_REPLICATION);
    }
  }

  /** By default Kafka wants three copies of these, and its clients wait for ever for them. */
  private void requireRoomForKafkasOwnTopics() {
    String id = brokers.iterator().next().idString();
    Map<String, String> settings =
        connection.settingsOf(new ConfigResource(ConfigResource.Type.BROKER, id)).orElse(Map.of());
    requireRoom("__consumer_offsets", "offsets.topic.replication.factor", settings);
    requireRoom("__transaction_state", "transaction.state.log.replication.factor", settings);
  }

  private void requireRoom(String topic, String key, Map<String, String> settings) {
    int copies = Integer.parseInt(settings.getOrDefault(key, "1"));
    if (copies > brokers.size() && isMissing(topic)) {
      throw new Failure(
          "Kafka at %s cannot create its topic %s: %s is %d, and %d of its brokers run; start more, or lower that setting on the brokers"
              .formatted(cluster.bootstrapServers(), topic, key, copies, brokers.size()));
    }
  }

  /** A topic that we may not ask about is taken to exist. */
  private boolean isMissing(String topic) {
    try {
      describe(topic);
      return false;
    } catch (Failure failure) {
      return failure.getCause() instanceof UnknownTopicOrPartitionException;
    }
  }

  private TopicDescription describe(String topic) {
    return Objects.requireNonNull(connection.topics().describe(List.of(topic)).get(topic));
  }
}
