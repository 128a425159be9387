package org.cohortwatch.harness.drill;

import static java.time.temporal.ChronoUnit.DAYS;

import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.avro.specific.SpecificRecordBase;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.Exposure;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.avro.Surface;

/**
 * Cases and person-years by stratum, age and cohort. The batch count shares no code with the
 * product, so a fault in the product's calendar shows too.
 */
final class BatchCount {

  /** Above what rounding to millionths adds up to, and well below one day. */
  private static final double PERSON_YEAR_TOLERANCE = 1e-3;

  private static final Amount NOTHING = new Amount(0, 0);

  private record Cell(String stratum, double age, double cohort) {}

  private record Amount(double cases, double personYears) {}

  private final Map<Cell, Amount> amounts = new HashMap<>();

  /** Counts the last values of all keys. */
  static BatchCount count(Collection<? extends SpecificRecordBase> inputs) {
    BatchCount cells = new BatchCount();
    for (SpecificRecordBase input : inputs) {
      if (input instanceof CaseEvent event) {
        int age = age(event.getBirthDate(), event.getEventDate());
        cells.add(square(event.getStratum(), age, event.getEventDate().getYear()), 1, 0);
      } else if (input instanceof CaseCount count) {
        Cell cell = square(count.getStratum(), count.getAgeFrom(), count.getPeriodFrom());
        cells.add(cell, count.getCases(), 0);
      } else if (input instanceof Exposure exposure) {
        Cell cell = square(exposure.getStratum(), exposure.getAgeFrom(), exposure.getPeriodFrom());
        cells.add(cell, 0, exposure.getPersonYears());
      } else if (input instanceof FollowUp life) {
        cells.follow(life);
      }
    }
    return cells;
  }

  /** Reads the parts of each stratum's latest surface. */
  static BatchCount read(Collection<Surface> parts) {
    BatchCount cells = new BatchCount();
    for (Surface part : parts) {
      int columns = part.getColumnCuts().size() - 1;
      for (int index = 0; index < part.getCases().size(); index++) {
        int cell = part.getFirstCell() + index;
        cells.add(
            new Cell(
                part.getStratum(),
                part.getColumnCuts().get(cell % columns),
                part.getRowCuts().get(cell / columns)),
            part.getCases().get(index),
            part.getPersonYears().get(index));
      }
    }
    return cells;
  }

  /** Counts the cases by which the cells differ, and one for each cell with other person-years. */
  long differenceFrom(BatchCount other) {
    Set<Cell> all = new HashSet<>(amounts.keySet());
    all.addAll(other.amounts.keySet());
    long difference = 0;
    for (Cell cell : all) {
      Amount one = amounts.getOrDefault(cell, NOTHING);
      Amount two = other.amounts.getOrDefault(cell, NOTHING);
      difference += (long) Math.ceil(Math.abs(one.cases - two.cases));
      difference += Math.abs(one.personYears - two.personYears) < PERSON_YEAR_TOLERANCE ? 0 : 1;
    }
    return difference;
  }

  private void follow(FollowUp life) {
    LocalDate birth = life.getBirthDate();
    LocalDate from = life.getEntryDate();
    LocalDate exit = life.getExitDate();
    int last = age(birth, exit.isAfter(from) ? exit.minusDays(1) : exit);
    for (int age = age(birth, from); age <= last; age++) {
      LocalDate to = age == last ? exit : birthday(birth, age + 1);
      add(
          new Cell(life.getStratum(), age, birth.getYear()),
          age == last && life.getEvent() ? 1 : 0,
          DAYS.between(from, to) / 365.25);
      from = to;
    }
  }

  private void add(Cell cell, double cases, double personYears) {
    Amount sum = amounts.getOrDefault(cell, NOTHING);
    amounts.put(cell, new Amount(sum.cases + cases, sum.personYears + personYears));
  }

  /** A year of age by a calendar year belongs to the cohort of its midpoint. */
  private static Cell square(String stratum, double age, double year) {
    return new Cell(stratum, age, year - age - 0.5);
  }

  private static int age(LocalDate birth, LocalDate date) {
    int age = date.getYear() - birth.getYear();
    return date.isBefore(birthday(birth, age)) ? age - 1 : age;
  }

  /** Counted from the first of the month, so that 29 February runs on to 1 March. */
  private static LocalDate birthday(LocalDate birth, int age) {
    return birth.withDayOfMonth(1).plusYears(age).plusDays(birth.getDayOfMonth() - 1);
  }
}
