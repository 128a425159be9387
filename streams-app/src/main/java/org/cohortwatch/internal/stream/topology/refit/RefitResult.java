package org.cohortwatch.internal.stream.topology.refit;

import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Notice;

/**
 * A finished job.
 *
 * @param records all that is to be published, encoded and in order
 * @param analysis the state to store
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
public record RefitResult(
    List<ProducerRecord<String, byte[]>> records,
    byte[] analysis,
    Fit fit,
    List<Alert> alerts,
    List<Notice> notices) {}
