package org.cohortwatch.harness.drill;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecordBase;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.stream.output.TopicUpdate;

/** The committed records of the output topics, in order; of the surfaces, only the latest. */
final class Outputs {

  private final List<TopicUpdate> updates = new ArrayList<>();
  private final Map<String, List<Surface>> surfaces = new HashMap<>();

  static Outputs read(Connection connection) {
    Outputs outputs = new Outputs();
    try (TopicReader reader = TopicReader.open(connection, Topic.OUTPUTS)) {
      reader.readToEnd(
          entry ->
              outputs.add(
                  new TopicUpdate(
                      entry.topic(), Objects.requireNonNull(entry.key()), entry.value())));
    }
    return outputs;
  }

  void add(TopicUpdate update) {
    if (update.value() instanceof Surface part) {
      List<Surface> parts = surfaces.computeIfAbsent(part.getStratum(), name -> new ArrayList<>());
      parts.removeIf(earlier -> earlier.getFit() != part.getFit());
      parts.add(part);
    } else {
      updates.add(update);
    }
  }

  List<Surface> surfaces() {
    return surfaces.values().stream().flatMap(List::stream).toList();
  }

  List<TopicUpdate> history(Topic<?> topic) {
    return updates.stream().filter(update -> update.topic().equals(topic)).toList();
  }

  /** Returns every value of a topic that has no tombstones. */
  <T extends SpecificRecordBase> List<T> values(Topic<T> topic) {
    return history(topic).stream().map(update -> topic.type().cast(update.value())).toList();
  }

  /** Returns what compaction would leave of a topic. */
  <T extends SpecificRecordBase> Map<String, T> table(Topic<T> topic) {
    Map<String, T> table = new HashMap<>();
    for (TopicUpdate update : history(topic)) {
      table.compute(update.key(), (key, earlier) -> topic.type().cast(update.value()));
    }
    return table;
  }
}
