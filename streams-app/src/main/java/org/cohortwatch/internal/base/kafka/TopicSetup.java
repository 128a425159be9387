package org.cohortwatch.internal.base.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.SettingKey;
import org.cohortwatch.internal.base.support.Failure;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics, and checks those that someone else created. */
final class TopicSetup {

  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final Duration PAUSE = Duration.ofMillis(50);

  private final Connection connection;
  private final Config config;

  TopicSetup(Connection connection) {
    this.connection = connection;
    this.config = connection.config();
  }

  void create() {
    new TopicOverrides(config).warn();
    Set<String> existing = connection.topics().names();
    List<NewTopic> missing =
        Topic.ALL.stream()
            .filter(topic -> !existing.contains(connection.name(topic)))
            .map(this::specification)
            .toList();
    create(missing);
    onceKnown(() -> describe(Topic.ALL));
    Topic.ALL.forEach(this::checkRetention);
  }

  /** Creates topics, unless another instance is quicker. */
  void create(List<NewTopic> topics) {
    connection.admin().createTopics(topics).values().forEach(this::awaitCreation);
  }

  /** Returns the names of the inputs that Kafka says we may not write to. */
  Set<String> readOnlyInputs() {
    List<String> names = Topic.INPUTS.stream().map(connection::name).toList();
    return onceKnown(() -> connection.topics().describe(names)).values().stream()
        .filter(topic -> topic.authorizedOperations() != null)
        .filter(topic -> !topic.authorizedOperations().contains(AclOperation.WRITE))
        .map(TopicDescription::name)
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Returns every partition of topics that should exist already. */
  List<TopicPartition> partitions(Collection<? extends Topic<?>> topics) {
    try {
      return describe(topics);
    } catch (Failure failure) {
      if (failure.getCause() instanceof UnknownTopicOrPartitionException) {
        throw new Failure(
            "Kafka at "
                + config.cluster().bootstrapServers()
                + " lacks some of the topics "
                + topics.stream().map(connection::name).toList()
                + "; `cohortwatch serve` creates them, so start it, or check --topic-prefix",
            failure);
      }
      throw failure;
    }
  }

  private List<TopicPartition> describe(Collection<? extends Topic<?>> topics) {
    return connection.topics().partitions(topics.stream().map(connection::name).toList());
  }

  private NewTopic specification(Topic<?> topic) {
    Map<String, String> settings = new HashMap<>(topic.policy().settings());
    if (topic.isInput()) {
      // Compaction goes by timestamps, so a producer's clock must not be able to put off erasure.
      settings.put("message.timestamp.type", "LogAppendTime");
    }
    return new TopicOverrides(config)
        .specify(connection.name(topic), config.topics().partitions(), settings);
  }

  private void awaitCreation(String name, Future<Void> creation) {
    try {
      connection.await(creation, "create the topic " + name);
    } catch (Failure failure) {
      if (failure.getCause() instanceof InvalidConfigurationException
          || failure.getCause() instanceof PolicyViolationException) {
        throw new Failure(
            failure.getMessage() + "; topic.config.NAME changes a setting, or leaves it out",
            failure);
      }
      if (!(failure.getCause() instanceof TopicExistsException)) {
        throw failure;
      }
    }
  }

  private void checkRetention(Topic<?> topic) {
    String name = connection.name(topic);
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
    Map<String, String> settings = onceKnown(() -> connection.settingsOf(resource)).orElse(null);
    if (settings == null) {
      LOG.warn("Not allowed to read the settings of {}, so its retention is unchecked", name);
      return;
    }
    String remedy = topic.policy().remedyFor(settings);
    if (remedy == null) {
      return;
    }
    String risk =
        "the topic %s deletes old records, which %s would then miss; give it %s"
            .formatted(name, topic.isInput() ? "a rebuild" : "the dashboard", remedy);
    if (topic.isInput() && !config.topics().allowExpiringInputs()) {
      throw new Failure(risk + ", or set " + SettingKey.TOPIC_ALLOW_EXPIRING_INPUTS + "=true");
    }
    LOG.warn("Note that {}", risk);
  }

  /** A new topic takes a moment to reach every broker. */
  private <T> T onceKnown(Supplier<T> call) {
    long deadline = System.nanoTime() + config.cluster().connectTimeout().toNanos();
    while (true) {
      try {
        return call.get();
      } catch (Failure failure) {
        if (!(failure.getCause() instanceof UnknownTopicOrPartitionException)
            || System.nanoTime() - deadline > 0) {
          throw failure;
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      }
    }
  }
}
