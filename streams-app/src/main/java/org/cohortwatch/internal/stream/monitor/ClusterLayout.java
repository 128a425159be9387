package org.cohortwatch.internal.stream.monitor;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.support.Failure;

/**
 * What the monitor finds on the cluster before it starts.
 *
 * @param ledger the id of the ledger's changelog; empty if the application has stored nothing
 */
record ClusterLayout(List<TopicPartition> inputs, Optional<Uuid> ledger) {

  /**
   * Looks at the cluster once the public topics exist, and prepares those of the state. A key must
   * stay in the partition whose ledger knows it, so the keyed inputs and the ledger must all have
   * the same number of partitions, for good.
   */
  static ClusterLayout of(Connection connection, StateTopics state) {
    Optional<Uuid> ledger = state.ledgerId();
    List<TopicPartition> inputs =
        connection.topics().partitions(Topic.INPUTS.stream().map(connection::name).toList());
    Map<String, Integer> counts = new TreeMap<>();
    inputs.forEach(partition -> counts.merge(partition.topic(), 1, Integer::sum));
    if (ledger.isPresent()) {
      counts.put(state.ledger(), connection.topics().partitions(List.of(state.ledger())).size());
    }
    if (Set.copyOf(counts.values()).size() > 1) {
      throw new Failure(
          "the input topics and the ledger must have the same number of partitions, or corrections"
              + " would be counted twice; they have "
              + counts);
    }
    ClusterLayout layout = new ClusterLayout(inputs, ledger);
    state.prepare(layout.partitions());
    return layout;
  }

  /** Returns the number of partitions that each input has. */
  int partitions() {
    return inputs.size() / Topic.INPUTS.size();
  }
}
