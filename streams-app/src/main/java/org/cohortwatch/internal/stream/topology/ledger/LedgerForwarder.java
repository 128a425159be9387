package org.cohortwatch.internal.stream.topology.ledger;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.DeadLetters;
import org.cohortwatch.internal.stream.topology.changes.InputPosition;
import org.jspecify.annotations.Nullable;

/** Forwards the ledger's output, always as a new record: an input's headers name its schema. */
final class LedgerForwarder {

  private final ProcessorContext<String, LedgerOutput> context;
  private final String reroutedTopic;

  LedgerForwarder(ProcessorContext<String, LedgerOutput> context, String reroutedTopic) {
    this.context = context;
    this.reroutedTopic = reroutedTopic;
  }

  long nowMillis() {
    return context.currentSystemTimeMs();
  }

  void toStratum(String stratum, Change change) {
    forward(stratum, new LedgerOutput.ToStratum(change), null);
  }

  void toDeadLetters(InputPosition origin, Rejection rejection) {
    String cause = String.valueOf(rejection.getMessage());
    forward(
        origin.toString(),
        new LedgerOutput.ToDeadLetters(
            DeadLetters.of(origin, rejection.reason(), cause, rejection.stratum(), nowMillis())),
        null);
  }

  void toLedger(int partition, Rerouted message) {
    Bytes value = Bytes.wrap(message.toBytes());
    forward("", new LedgerOutput.ToPartition(reroutedTopic, partition, null, value), null);
  }

  void toInput(String topic, LedgerEntry.Place place, @Nullable Bytes value, Headers headers) {
    forward(
        "", new LedgerOutput.ToPartition(topic, place.partition(), place.key(), value), headers);
  }

  private void forward(String key, LedgerOutput output, @Nullable Headers headers) {
    context.forward(new Record<>(key, output, nowMillis(), headers));
  }
}
