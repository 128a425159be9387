package org.cohortwatch.internal.base.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.YearEvidence;
import org.junit.jupiter.api.Test;

class AvroJsonTest {

  @Test
  void unionsEnumsTimesAndNestedRecordsBecomePlainJson() {
    Alert alert = BlankRecords.of(Alert.class);
    alert.setStatus(AlertStatus.WITHDRAWN);
    alert.setSinceYear(1978);
    alert.setEmittedAt(Instant.parse("2020-02-29T12:00:00.250Z"));
    alert.setByYear(List.of(new YearEvidence(1978, 3.0, 1.5)));
    alert.setUpper(Double.POSITIVE_INFINITY);
    alert.setMessage("two\n\"lines\"");
    JsonNode json = AvroJson.tree(alert);
    assertThat(json.get("status").textValue()).isEqualTo("WITHDRAWN");
    assertThat(json.get("sinceYear").intValue()).isEqualTo(1978);
    assertThat(json.get("emittedAt").textValue()).isEqualTo("2020-02-29T12:00:00.250Z");
    assertThat(json.at("/byYear/0/expected").doubleValue()).isEqualTo(1.5);
    assertThat(json.get("upper").isNull()).isTrue();
    assertThat(AvroJson.line("k", alert)).startsWith("{\"key\":\"k\",\"id\":").hasLineCount(1);
  }
}
