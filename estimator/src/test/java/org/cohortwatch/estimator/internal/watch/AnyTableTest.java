package org.cohortwatch.estimator.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.cohortwatch.estimator.internal.watch.AlertEvent.Status.RAISED;
import static org.cohortwatch.estimator.internal.watch.AlertEvent.Status.WITHDRAWN;
import static org.cohortwatch.estimator.internal.watch.SimulatedRegistry.ages;
import static org.cohortwatch.estimator.internal.watch.SimulatedRegistry.cohorts;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.surveillance.CohortTest;
import org.cohortwatch.estimator.surveillance.Comparison;
import org.junit.jupiter.api.Test;

/** What holds for every table, however small, ragged or wild. */
class AnyTableTest {

  private static final Watch WATCH = new Watch(CohortTest.defaults());

  @Property(tries = 150, seed = "20")
  void eventsAreFiniteAndKeepTheirOrder(@ForAll long seed) {
    Table table = wildTable(new Random(seed));
    WatchRun watched =
        WatchRun.of(CohortTest.defaults().withRecurrenceYears(20), table, 2004, 2040, 9);

    Map<Integer, AlertEvent> latest = new HashMap<>();
    for (AlertEvent event : watched.looks().alerts()) {
      AlertEvent before = latest.put(event.number(), event);
      assertThat(event.status() == RAISED).isEqualTo(before == null);
      assertThat(event.sequence()).isEqualTo(before == null ? 1 : before.sequence() + 1);
      assertThat(before == null || before.status() != WITHDRAWN).isTrue();
      Comparison counts = event.statement().comparison();
      assertThat(counts.rateRatio()).isFinite().isBetween(counts.lower(), counts.upper());
      assertThat(event.toString()).doesNotContain("NaN", "Infinity");
      assertThat(event.message()).endsWith(".");
    }
    assertThat(latest.values().stream().filter(event -> event.status() != WITHDRAWN))
        .hasSize(watched.state().alerts().size());
    assertThat(watched.notices())
        .allSatisfy(
            notice -> assertThat(notice + notice.message()).doesNotContain("NaN", "Infinity"));
  }

  @Property(tries = 10, seed = "21")
  void laterYearsAndTheUnitOfTimeAtRiskDoNotMatter(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int width) {
    Table table =
        new SimulatedRegistry()
            .ages(40, 70)
            .years(2000, 2020)
            .widths(width, 1)
            .times(cohorts(1950, 1956, 2008, 1.5))
            .draw(seed);
    Table.Builder months = Table.builder();
    table
        .through(2014)
        .rows()
        .forEach(row -> months.add(row.block(), row.cases(), 12 * row.personYears()));

    Comparison signal =
        WATCH.look(WatchState.initial(), table, 2014).alerts().get(0).statement().comparison();
    Comparison same =
        WATCH
            .look(WatchState.initial(), months.build(), 2014)
            .alerts()
            .get(0)
            .statement()
            .comparison();

    assertThat(same.observed()).isEqualTo(signal.observed());
    assertThat(same.expected()).isCloseTo(signal.expected(), withinPercentage(0.1));
  }

  @Test
  void aTableThatCannotBeWatchedSaysWhyAndIsNoBaseline() {
    Table byAge = Table.builder().add(new Block(new Span(0, 5), null, null), 3, 100).build();
    Map<Table, String> reasons =
        Map.of(
            Table.builder().build(),
            "no closed period",
            byAge,
            "two of age, period and cohort",
            new SimulatedRegistry().ages(50, 51).draw(1),
            "not 1 and 50",
            new SimulatedRegistry().years(2023, 2025).draw(1),
            "not 60 and 2",
            new SimulatedRegistry().ages(50, 53).years(2022, 2025).draw(1),
            "too few to measure the noise");

    reasons.forEach(
        (table, reason) -> {
          Look look = WATCH.look(WatchState.initial(), table, 2024);
          assertThat(look.notWatchedBecause()).contains(reason);
          assertThat(look.state()).isEqualTo(WatchState.initial());
        });
  }

  /** Uneven groups, holes, empty cells, and rates that jump by orders of magnitude. */
  private static Table wildTable(Random random) {
    Table.Builder table = Table.builder();
    int periodWidth = 1 + random.nextInt(5);
    double level = Math.pow(10, random.nextInt(9) - 2);
    double wildness = Math.pow(3, random.nextInt(5) - 3);
    double holes = random.nextDouble() / 2;
    double[] byCohort = random.doubles(40).map(u -> u < 0.1 ? 0 : Math.exp(2 * u)).toArray();
    boolean squares = random.nextBoolean();
    int age = 0;
    for (int group = random.nextInt(14); group > 0; group--) {
      Span ages = new Span(age, age + 1 + random.nextInt(random.nextBoolean() ? 2 : 10));
      age = (int) ages.to();
      for (int year = 2000; year < 2030; year += periodWidth) {
        int born = year - (int) ages.from();
        double mean =
            level * byCohort[(born - 1850) / 5] * Math.exp(wildness * random.nextGaussian());
        Block block =
            squares
                ? new Block(ages, new Span(year, year + periodWidth), null)
                : new Block(ages, null, new Span(born, born + periodWidth));
        if (random.nextDouble() > holes) {
          table.add(block, Math.floor(mean + random.nextDouble()), 1000 + random.nextInt(100));
        }
      }
    }
    return table.build();
  }
}
