package org.cohortwatch.harness.drill;

import java.util.Map;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Lays the traps of the stream thread, from within its Kafka producer. */
public final class TrapInterceptor implements ProducerInterceptor<byte[], byte[]> {

  private static final int LEDGER_ENTRIES_BETWEEN_TRAPS = 50;

  private long ledgerEntries;
  private boolean alerted;

  @Override
  public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
    String topic = record.topic();
    if (topic.contains("ledger-v")) {
      if (++ledgerEntries % LEDGER_ENTRIES_BETWEEN_TRAPS == 0) {
        Trap.INGEST.pass();
      }
    } else if (topic.contains("rerouted-v")) {
      Trap.REROUTING.pass();
    } else if (topic.equals("fits")) {
      (alerted ? Trap.ALERT : Trap.PUBLISHING).pass();
      alerted = false;
    }
    alerted |= topic.equals("alerts");
    return record;
  }

  @Override
  public void configure(Map<String, ?> settings) {}

  @Override
  public void close() {}
}
