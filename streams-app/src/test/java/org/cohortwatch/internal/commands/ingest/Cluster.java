package org.cohortwatch.internal.commands.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecordBase;
import org.cohortwatch.internal.base.embedded.SharedCluster;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.files.Folder;
import org.cohortwatch.internal.files.Folder.Run;

/**
 * A set of topics on the real broker, with the means to ingest into them and to see what they hold.
 */
record Cluster(Connection connection, Folder folder) {

  Run ingest(String text, String... options) {
    List<String> args = new ArrayList<>(List.of(folder.file("data.csv", text)));
    args.addAll(List.of(options));
    return run(args);
  }

  Run run(List<String> arguments) {
    List<String> args = new ArrayList<>(List.of("ingest"));
    args.addAll(arguments);
    args.addAll(SharedCluster.options(connection.config()));
    return Folder.run(args);
  }

  /** Ingests a text that must be accepted, and returns what the command printed. */
  String accept(String text, String... options) {
    Run run = ingest(text, options);
    assertThat(run.exit()).as(run.err()).isZero();
    return run.out();
  }

  /** Returns the latest value of each key that has not been withdrawn. */
  <T extends SpecificRecordBase> Map<String, T> live(Topic<T> topic) {
    Map<String, T> live = new TreeMap<>();
    try (TopicReader reader = TopicReader.open(connection, List.of(topic))) {
      reader.readToEnd(
          entry -> live.compute(entry.key(), (key, older) -> topic.type().cast(entry.value())));
    }
    return live;
  }
}
