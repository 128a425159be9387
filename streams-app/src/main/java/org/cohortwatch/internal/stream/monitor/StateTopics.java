package org.cohortwatch.internal.stream.monitor;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.TopicOverrides;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.stream.topology.MonitorTopology;
import org.cohortwatch.internal.stream.topology.cells.CellStore;
import org.cohortwatch.internal.stream.topology.ledger.LedgerProcessor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The changelogs and the repartition topic, in which an application's state lies. */
final class StateTopics {

  private static final Logger LOG = LoggerFactory.getLogger(StateTopics.class);

  /** The highest number in the names of the topics that this release reads. */
  private static final int NEWEST_FORMAT = 2;

  private final Connection connection;
  private final String prefix;

  /** Matches those of any release; the group is their format. */
  private final Pattern anyFormat;

  StateTopics(Connection connection) {
    this.connection = connection;
    prefix = connection.config().instance().applicationId() + "-";
    anyFormat =
        Pattern.compile(Pattern.quote(prefix) + "[a-z]+-v(\\d{1,9})-(?:changelog|repartition)");
  }

  boolean includes(String topic) {
    return anyFormat.matcher(topic).matches();
  }

  String ledger() {
    return changelog(LedgerProcessor.LEDGER);
  }

  /** Returns the id of the ledger's changelog, which is new each time the topic is created. */
  Optional<Uuid> ledgerId() {
    return connection.topics().idOf(ledger());
  }

  /** Refuses state that a newer release wrote. Call it before anything is created. */
  void requireKnownFormat() {
    for (String topic : connection.topics().names()) {
      Matcher name = anyFormat.matcher(topic);
      if (name.matches() && Integer.parseInt(name.group(1)) > NEWEST_FORMAT) {
        throw new Failure(
            "the topic %s holds state in format %s, and this release reads up to %d; use a newer release"
                .formatted(topic, name.group(1), NEWEST_FORMAT));
      }
    }
  }

  /**
   * Refuses state that has lost a topic. Kafka Streams would create it anew, and the others would
   * take what it held as counted.
   */
  void requireWhole() {
    // A first start, perhaps of another instance, writes to none of them before all exist.
    if (those(false).isEmpty() || !holdRecords(those(true))) {
      return;
    }
    List<String> missing = those(false);
    if (!missing.isEmpty()) {
      throw new Failure(
          "the state has lost the topics %s; `cohortwatch reset` has it rebuilt from the inputs"
              .formatted(missing));
    }
  }

  /** Does what Kafka Streams would not, once the public topics exist and before it starts. */
  void prepare(int partitions) {
    Set<String> existing = connection.topics().names();
    if (existing.contains(ledger())
        && !existing.contains(LedgerProcessor.reroutedTopic(connection))) {
      forgetMembers();
    }
    TopicOverrides overrides = new TopicOverrides(connection.config());
    if (!overrides.isEmpty()) {
      // Kafka Streams adds settings of its own to those that it creates, and cannot be told not to.
      connection.createTopics(
          Stream.concat(those(false).stream(), Stream.of(LedgerProcessor.reroutedTopic(connection)))
              .filter(topic -> !existing.contains(topic))
              .map(
                  topic ->
                      overrides.specify(
                          topic, partitions, StreamsSettings.ofTopic(connection, topic)))
              .toList());
    }
  }

  /**
   * An instance of release 1.0 that was killed is still a member of the group. Its successor would
   * be handed its old share without a rebalance, and so never read the topic that is new.
   */
  private void forgetMembers() {
    String group = connection.config().instance().applicationId();
    try {
      connection.await(
          connection
              .admin()
              .removeMembersFromConsumerGroup(group, new RemoveMembersFromConsumerGroupOptions())
              .all(),
          "empty the group " + group);
    } catch (Failure | KafkaException | IllegalArgumentException noMembers) {
      LOG.debug("The group had no members to remove", noMembers);
    }
  }

  private List<String> those(boolean existing) {
    Set<String> names = connection.topics().names();
    return List.of(
            ledger(),
            changelog(LedgerProcessor.OUTBOX),
            prefix + MonitorTopology.CHANGES + "-repartition",
            changelog(CellStore.NAME))
        .stream()
        .filter(topic -> names.contains(topic) == existing)
        .toList();
  }

  private boolean holdRecords(List<String> topics) {
    try {
      return ends(topics).stream().anyMatch(end -> end.offset() > 0);
    } catch (Failure failure) {
      // One that is being created, or deleted, is known to some brokers and not to others.
      if (failure.getCause() instanceof UnknownTopicOrPartitionException) {
        return false;
      }
      throw failure;
    }
  }

  private Collection<ListOffsetsResultInfo> ends(List<String> topics) {
    Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
    connection
        .topics()
        .partitions(topics)
        .forEach(partition -> ends.put(partition, OffsetSpec.latest()));
    return connection.await(connection.admin().listOffsets(ends).all(), "read " + topics).values();
  }

  private String changelog(String store) {
    return prefix + store + "-changelog";
  }
}
