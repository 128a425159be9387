package org.cohortwatch.internal.stream.topology;

import java.time.LocalDate;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.Exposure;
import org.cohortwatch.avro.Release;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.Topic;

/** A record for an input topic; a null value is a tombstone. */
public record Input<T extends SpecificRecordBase>(Topic<T> topic, String key, T value) {

  public static Input<CaseEvent> event(String key, String stratum, String birth, String date) {
    return new Input<>(
        Topic.CASES, key, new CaseEvent(stratum, LocalDate.parse(birth), LocalDate.parse(date)));
  }

  public static Input<CaseCount> cases(
      String key, String stratum, double ageFrom, double ageTo, double year, Double cases) {
    return new Input<>(
        Topic.CASE_COUNTS,
        key,
        new CaseCount(stratum, ageFrom, ageTo, year, year + 1, null, null, cases));
  }

  public static Input<Exposure> personYears(
      String key, String stratum, double ageFrom, double ageTo, double year, double time) {
    return new Input<>(
        Topic.EXPOSURES,
        key,
        new Exposure(stratum, ageFrom, ageTo, year, year + 1, null, null, time));
  }

  public static Input<Release> release(
      String stratum, int through, Double cases, Double personYears) {
    return new Input<>(
        Topic.RELEASES, stratum, new Release(stratum, through, null, cases, personYears));
  }

  public Input<T> withdrawn() {
    return new Input<>(topic, key, null);
  }

  public ProducerRecord<String, byte[]> encode(Connection connection) {
    return connection.record(topic, key, value);
  }
}
