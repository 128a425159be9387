package org.cohortwatch.internal.stream.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortwatch.avro.Trend;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.base.config.Config;
import org.junit.jupiter.api.Test;

class TrendUpdaterTest {

  private final Map<String, Trend> compacted = new HashMap<>();
  private Config config = Config.of(Map.of());
  private TrendIndex index = TrendIndex.EMPTY;

  @Test
  void onlyClosedDataThatChangedAndAreVouchedForSendRows() {
    assertThat(update(years(1990, 1999), 1995, true)).isNotEmpty();

    assertThat(update(years(1990, 2005), 1995, true)).as("open years").isEmpty();
    assertThat(update(years(1991, 1999), 1995, false)).as("a correction on its way").isEmpty();
    assertThat(update(years(1990, 1999), 1996, true))
        .filteredOn(key -> key.contains("age_specific_rate"))
        .hasSize(6)
        .allMatch(key -> key.startsWith("a/b/age_specific_rate:1996.5:"));
  }

  @Test
  void theCompactedTopicAlwaysEqualsAFreshAnalysis() {
    for (Table table :
        List.of(years(1990, 1991), years(1990, 1999), years(1994, 1999), years(1, 0))) {
      update(table, 1999, true);

      assertThat(compacted.values())
          .containsExactlyInAnyOrderElementsOf(TrendRecords.of("a/b", table));
    }
    assertThat(compacted).containsOnlyKeys("a/b/note:1");
  }

  @Test
  void newSettingsTakeEffectWithoutARelease() {
    update(years(1990, 1999), 1999, true);
    config = Config.of(Map.of("fit.ages", "45:70", "trends.reference.period", "1990"));

    update(years(1990, 1999), 1999, false);

    assertThat(compacted.values()).allMatch(row -> row.getAgeFrom() >= 45);
    assertThat(compacted.get("a/b/period_ratio:1990.5").getUpper()).isEqualTo(1);
  }

  /** Returns the keys that were sent. */
  private List<String> update(Table table, int closedThroughYear, boolean vouchedFor) {
    TrendUpdater.Change change =
        new TrendUpdater(config).update("a/b", index, table, closedThroughYear, vouchedFor);
    index = change.index();
    change.updates().forEach(it -> compacted.compute(it.key(), (key, old) -> (Trend) it.value()));
    return change.updates().stream().map(TopicUpdate::key).toList();
  }

  private static Table years(int from, int through) {
    Table.Builder table = Table.builder();
    for (int year = from; year <= through; year++) {
      for (int age = 40; age < 70; age += 5) {
        table.add(
            new Block(new Span(age, age + 5), new Span(year, year + 1), null),
            age + (year * age) % 7,
            1e5);
      }
    }
    return table.build();
  }
}
