package org.cohortwatch.harness.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.commands.demo.Demo;
import org.cohortwatch.internal.files.DataReader;
import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.testing.Records;
import org.cohortwatch.internal.testing.Sender;

/** Strata shaped like the demo's: its 4,860 cells of person-years, and cases where it has them. */
final class DemoData {

  private final List<Row> rows =
      Objects.requireNonNull(
              DataReader.read(Source.resource(Demo.class, "testisDK.csv"), "demo")
                  .tables()
                  .get("demo"))
          .usableRows();

  /** The row of each of the demo's cases. */
  private final List<Row> cases = new ArrayList<>();

  DemoData() {
    for (Row row : rows) {
      for (int count = 0; count < row.cases(); count++) {
        cases.add(row);
      }
    }
  }

  List<Row> rows() {
    return rows;
  }

  int caseCount() {
    return cases.size();
  }

  int lastYear() {
    return rows.stream().mapToInt(DemoData::year).max().orElseThrow();
  }

  void sendExposures(Sender sender, String stratum) {
    for (Row row : rows) {
      sender.send(
          Topic.EXPOSURES,
          Records.blockKey(stratum, age(row), year(row)),
          Records.exposure(stratum, age(row), 1, year(row), row.personYears()));
    }
  }

  /** Returns a person with the age and the year of one of the demo's cases, drawn at random. */
  CaseEvent draw(String stratum, RandomGenerator random) {
    return event(stratum, random.nextInt(cases.size()), random);
  }

  CaseEvent event(String stratum, int index, RandomGenerator random) {
    return Records.event(stratum, age(cases.get(index)), year(cases.get(index)), random);
  }

  private static int age(Row row) {
    return (int) Objects.requireNonNull(row.block().age()).from();
  }

  private static int year(Row row) {
    return (int) Objects.requireNonNull(row.block().period()).from();
  }
}
