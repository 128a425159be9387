package org.cohortwatch.internal.base.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.cohortwatch.avro.CaseEvent;
import org.junit.jupiter.api.Test;

class SubjectsTest {

  private final Subjects subjects = new Subjects(List.of(), version -> {});

  @Test
  void anInputTakesEverySchemaThatTheMonitorCanReadAndNoOther() {
    subjects.register("cases-value", CaseEvent.getClassSchema());

    assertThat(subjects.register("cases-value", row("One", "event_date")).version()).isEqualTo(2);
    assertThat(subjects.register("cases-value", row("Two", "EVENTDATE")).version()).isEqualTo(3);
    assertThatThrownBy(() -> subjects.register("cases-value", row("Two", "diagnosed")))
        .isInstanceOf(RegistryRefusal.class);
  }

  private static Schema row(String name, String event) {
    return SchemaBuilder.record(name)
        .fields()
        .requiredLong("id")
        .optionalString("stratum")
        .optionalInt("birth_date")
        .requiredLong(event)
        .endRecord();
  }
}
