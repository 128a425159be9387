package org.cohortwatch.internal.commands.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortwatch.estimator.fit.People;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Lifelines;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.files.tally.CountedPerson;

/**
 * The people who are followed in one stratum; rows that share an id are one person. They are only
 * counted unless they will be resampled.
 */
final class FollowedPeople {

  /** Totals this close, relative to their size, differ only by rounding. */
  private static final double SAME = 1e-9;

  private final boolean keepsLives;
  private final Map<String, Integer> numberOfId = new HashMap<>();
  private final List<List<CountedPerson>> rowsOfPerson = new ArrayList<>();
  private int people;
  private long cases;
  private long units;

  FollowedPeople(boolean keepsLives) {
    this.keepsLives = keepsLives;
  }

  void add(CountedPerson life) {
    long before = units + cases;
    life.split(
        (age, period, cohort, events, time) -> {
          cases += events;
          units += time;
        });
    if (units + cases == before) {
      return;
    }
    int person =
        life.id().isEmpty() ? people++ : numberOfId.computeIfAbsent(life.id(), id -> people++);
    if (keepsLives) {
      if (person == rowsOfPerson.size()) {
        rowsOfPerson.add(new ArrayList<>(1));
      }
      rowsOfPerson.get(person).add(life);
    }
  }

  int size() {
    return people;
  }

  /** Tells whether the grid holds these people and nothing else, such as a population's table. */
  boolean makesUp(Grid grid) {
    double total = grid.totalPersonYears();
    return Math.abs((double) units / Lifelines.UNITS_PER_YEAR - total) <= SAME * total
        && cases >= grid.totalCases();
  }

  /** Lays the people on their table's grid, which leaves out a case without any person-years. */
  People on(Grid grid, Table table) {
    Set<Block> unusable =
        table.rows().stream()
            .filter(row -> !row.isUsable())
            .map(Row::block)
            .collect(Collectors.toSet());
    People.Builder builder = People.on(grid);
    for (List<CountedPerson> rows : rowsOfPerson) {
      builder.add(sink -> rows.forEach(life -> life.split(except(unusable, sink))));
    }
    return builder.build();
  }

  private static Lifelines.Sink except(Set<Block> unusable, Lifelines.Sink sink) {
    return (age, period, cohort, events, time) -> {
      if (events == 0 || !unusable.contains(Block.triangle(age, period, cohort))) {
        sink.accept(age, period, cohort, events, time);
      }
    };
  }
}
