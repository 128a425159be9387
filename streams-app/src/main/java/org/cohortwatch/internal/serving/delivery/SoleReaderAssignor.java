package org.cohortwatch.internal.serving.delivery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.TopicPartition;

/**
 * Gives every partition to one member of a group, while the others stand by. Shared partitions
 * would give one digest for each instance. It is public because Kafka creates it by name.
 */
public final class SoleReaderAssignor implements ConsumerPartitionAssignor {

  @Override
  public String name() {
    return "cohortwatch-sole-reader";
  }

  @Override
  public GroupAssignment assign(Cluster cluster, GroupSubscription group) {
    Map<String, Subscription> members = group.groupSubscription();
    String reader = Collections.min(members.keySet());
    Map<String, Assignment> assignments = new HashMap<>();
    members.forEach(
        (member, subscription) -> {
          List<TopicPartition> partitions = new ArrayList<>();
          if (member.equals(reader)) {
            subscription.topics().stream()
                .flatMap(topic -> cluster.partitionsForTopic(topic).stream())
                .forEach(it -> partitions.add(new TopicPartition(it.topic(), it.partition())));
          }
          assignments.put(member, new Assignment(partitions));
        });
    return new GroupAssignment(assignments);
  }
}
