package org.cohortwatch.internal.stream.topology;

import static java.time.temporal.ChronoUnit.YEARS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.cohortwatch.avro.CaseCount;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.avro.Exposure;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.internal.base.kafka.Topic;

/** Any history of inserts, repeats, corrections and deletions gives the cells of a batch count. */
class CountingTest {

  private static final List<String> STRATA = List.of("a", "b");
  private static final Map<String, String> BY_YEAR = Map.of("fit.plane", "age-period");
  private static final int FIRST_AGE = 0;
  private static final int END_AGE = 9;
  private static final int FIRST_YEAR = 1996;
  private static final int END_YEAR = 2005;

  @Property(seed = "11", tries = 8, shrinking = ShrinkingMode.OFF)
  void people(@ForAll Random random) {
    List<Input<?>> history = new ArrayList<>();
    for (int step = 0; step < 50; step++) {
      history.add(next(history, person(random), random));
    }
    // Someone is at risk in every triangle, so that every case has person-years and is in a cell.
    for (String stratum : STRATA) {
      for (int born = FIRST_YEAR; born < END_YEAR; born++) {
        LocalDate birth = LocalDate.of(born, 7, 1);
        FollowUp life = new FollowUp(stratum, birth, null, LocalDate.of(END_YEAR, 1, 1), false);
        history.add(new Input<>(Topic.FOLLOW_UPS, stratum + born, life));
      }
    }
    assertBatchCount(history, random);
  }

  @Property(seed = "12", tries = 8, shrinking = ShrinkingMode.OFF)
  void blocks(@ForAll Random random) {
    List<Input<?>> history = new ArrayList<>();
    for (int step = 0; step < 60; step++) {
      // These move between blocks and strata, and often overlap on the way.
      int age = random.nextInt(2);
      history.add(
          next(
              history,
              block(random.nextBoolean(), random.nextInt(10), random.nextInt(8), age + 1, random),
              random));
    }
    List<Input<?>> last = new ArrayList<>();
    List<Integer> places = new ArrayList<>(List.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9));
    Collections.shuffle(places, random);
    for (int key = 0; key < places.size(); key++) {
      for (boolean cases : List.of(true, false)) {
        Input<?> input = block(cases, key, places.get(key), 1, random);
        last.add(places.get(key) >= 8 ? input.withdrawn() : input);
      }
    }
    Collections.shuffle(last, random);
    history.addAll(last);
    assertBatchCount(history, random);
  }

  private static void assertBatchCount(List<Input<?>> history, Random random) {
    try (Driver driver = new Driver(BY_YEAR)) {
      Map<String, Input<?>> standing = new HashMap<>();
      for (Input<?> input : history) {
        driver.send(input);
        standing.put(input.topic() + "/" + input.key(), input);
        if (random.nextInt(25) == 0) {
          driver.settle();
        }
      }
      Published published = driver.settle();
      for (String stratum : STRATA) {
        Map<String, double[]> expected = batchCount(standing.values(), stratum);
        Map<String, double[]> actual = cells(published, stratum);
        assertThat(actual.keySet()).isEqualTo(expected.keySet());
        expected.forEach(
            (cell, amounts) -> {
              assertThat(actual.get(cell)[0]).as("cases of " + cell).isEqualTo(amounts[0]);
              assertThat(actual.get(cell)[1])
                  .as("time of " + cell)
                  .isCloseTo(amounts[1], within(1e-4));
            });
        Fit fit = published.fit(stratum);
        assertThat(fit.getCasesNotFitted() + fit.getPersonYearsNotFitted()).isZero();
        assertThat(fit.getHeldBlocks()).isZero();
        assertThat(published.isWhole(fit)).isTrue();
      }
    }
  }

  private static Input<?> next(List<Input<?>> history, Input<?> fresh, Random random) {
    return switch (history.isEmpty() ? -1 : random.nextInt(5)) {
      case 0 -> history.get(random.nextInt(history.size()));
      case 1 -> fresh.withdrawn();
      default -> fresh;
    };
  }

  private static Input<?> person(Random random) {
    List<LocalDate> dates = Stream.generate(() -> date(random)).limit(3).sorted().toList();
    String key = "person " + random.nextInt(10);
    String stratum = STRATA.get(random.nextInt(2));
    LocalDate entry = dates.get(random.nextInt(3));
    return random.nextBoolean()
        ? new Input<>(Topic.CASES, key, new CaseEvent(stratum, dates.get(0), dates.get(2)))
        : new Input<>(
            Topic.FOLLOW_UPS,
            key,
            new FollowUp(stratum, dates.get(0), entry, dates.get(2), random.nextBoolean()));
  }

  /** Half of the dates are where triangles meet: New Year, and the days around 29 February. */
  private static LocalDate date(Random random) {
    int day =
        random.nextBoolean()
            ? List.of(0, 58, 59, 60, 364).get(random.nextInt(5))
            : random.nextInt(365);
    return LocalDate.of(FIRST_YEAR + random.nextInt(END_YEAR - FIRST_YEAR), 1, 1).plusDays(day);
  }

  /** Places 0 to 7 are two ages in two years in two strata. */
  private static Input<?> block(boolean cases, int key, int place, int width, Random random) {
    String stratum = STRATA.get(place % 2);
    int age = FIRST_AGE + place / 2 % 2;
    int year = FIRST_YEAR + place / 4;
    int end = Math.min(END_AGE, age + width);
    return cases
        ? Input.cases("row " + key, stratum, age, end, year, random.nextInt(40) / 4.0)
        : Input.personYears("row " + key, stratum, age, end, year, 1 + random.nextDouble() * 1000);
  }

  /** Counts day by day with the calendar, and shares no code with the topology. */
  private static Map<String, double[]> batchCount(Collection<Input<?>> inputs, String stratum) {
    Map<String, double[]> cells = new TreeMap<>();
    for (Input<?> input : inputs) {
      Object value = input.value();
      if (value == null || !input.value().get("stratum").equals(stratum)) {
        continue;
      }
      if (value instanceof CaseEvent event) {
        cell(cells, event.getBirthDate(), event.getEventDate())[0]++;
      } else if (value instanceof FollowUp life) {
        LocalDate birth = life.getBirthDate();
        LocalDate entry = life.getEntryDate() == null ? birth : life.getEntryDate();
        LocalDate exit = life.getExitDate();
        entry.datesUntil(exit).forEach(day -> cell(cells, birth, day)[1] += 1 / 365.25);
        // The event belongs to the last day at risk.
        cell(cells, birth, exit.isAfter(entry) ? exit.minusDays(1) : exit)[0] +=
            life.getEvent() ? 1 : 0;
      } else if (value instanceof CaseCount count) {
        cell(cells, count.getAgeFrom(), count.getPeriodFrom())[0] += count.getCases();
      } else if (value instanceof Exposure time) {
        cell(cells, time.getAgeFrom(), time.getPeriodFrom())[1] += time.getPersonYears();
      }
    }
    cells.values().removeIf(amounts -> amounts[0] == 0 && amounts[1] == 0);
    return cells;
  }

  private static Map<String, double[]> cells(Published published, String stratum) {
    Surface surface =
        published
            .table(Topic.SURFACES)
            .get(stratum + "/" + published.fit(stratum).getThroughYear() + "/0");
    int columns = surface.getColumnCuts().size() - 1;
    Map<String, double[]> cells = new TreeMap<>();
    for (int index = 0; index < surface.getCases().size(); index++) {
      if (surface.getPersonYears().get(index) > 0) {
        double[] amounts =
            cell(
                cells,
                surface.getColumnCuts().get(index % columns),
                surface.getRowCuts().get(index / columns));
        amounts[0] = surface.getCases().get(index);
        amounts[1] = surface.getPersonYears().get(index);
      }
    }
    return cells;
  }

  private static double[] cell(Map<String, double[]> cells, LocalDate birth, LocalDate day) {
    return cell(cells, (double) YEARS.between(birth, day), day.getYear());
  }

  private static double[] cell(Map<String, double[]> cells, double age, double year) {
    return cells.computeIfAbsent("age " + age + " in " + year, unused -> new double[2]);
  }
}
