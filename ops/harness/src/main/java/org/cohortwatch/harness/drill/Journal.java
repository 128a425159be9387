package org.cohortwatch.harness.drill;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.Sender;
import org.jspecify.annotations.Nullable;

/** Sends inputs, and remembers the last good value of each key and where each bad one went. */
final class Journal {

  private final Sender sender;
  private final Map<String, SpecificRecordBase> values = new HashMap<>();
  private final List<Future<RecordMetadata>> bad = new ArrayList<>();

  Journal(Sender sender) {
    this.sender = sender;
  }

  /** Sends a value, or a tombstone for null. */
  synchronized <T extends SpecificRecordBase> void send(
      Topic<T> topic, String key, @Nullable T value) {
    sender.send(topic, key, value);
    note(topic, key, value);
  }

  /** Sends a value that the caller has encoded. */
  @SuppressWarnings("FutureReturnValueIgnored") // A refusal is thrown by flush.
  synchronized <T extends SpecificRecordBase> void send(
      Topic<T> topic, String key, @Nullable T value, ProducerRecord<String, byte[]> encoded) {
    sender.send(encoded);
    note(topic, key, value);
  }

  /** Sends a record that must become a dead letter, and leave its key as it was. */
  synchronized void sendBad(ProducerRecord<String, byte[]> record) {
    bad.add(sender.send(record));
  }

  synchronized <T extends SpecificRecordBase> @Nullable T valueOf(Topic<T> topic, String key) {
    return topic.type().cast(values.get(topic + " " + key));
  }

  synchronized List<SpecificRecordBase> values() {
    return List.copyOf(values.values());
  }

  /** Returns the places of the bad records, as the keys of their dead letters. */
  synchronized List<String> badPlaces() {
    List<String> places = new ArrayList<>();
    try {
      for (Future<RecordMetadata> sent : bad) {
        RecordMetadata place = sent.get();
        places.add(place.topic() + "/" + place.partition() + "/" + place.offset());
      }
    } catch (ExecutionException | InterruptedException problem) {
      throw new CompletionException(problem);
    }
    return places;
  }

  String keyIn(int partition, String stem) {
    return sender.keyIn(partition, stem);
  }

  void flush() {
    sender.flush();
  }

  private void note(Topic<?> topic, String key, @Nullable SpecificRecordBase value) {
    values.compute(topic + " " + key, (unused, earlier) -> value);
  }
}
