package org.cohortwatch.internal.stream.topology.cells;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.internal.stream.topology.changes.CohortLine;
import org.junit.jupiter.api.Test;

class PeopleJournalTest {

  private final KeyValueStore<Bytes, byte[]> store = Stores.inMemoryKeyValueStore("cells").get();
  private final CellStore cells = new CellStore(store);

  private static List<CohortLine> lives(int count) {
    Random random = new Random(1);
    List<CohortLine> lives = new ArrayList<>();
    for (int person = 0; person < count; person++) {
      LocalDate birth = LocalDate.of(1940, 1, 1).plusDays(random.nextInt(9000));
      LocalDate entry = LocalDate.of(2000, 1, 1).plusDays(random.nextInt(3000));
      lives.add(CohortLine.of(birth, entry, entry.plusDays(random.nextInt(999)), person % 2 == 0));
    }
    return lives;
  }

  private Table table(String stratum) {
    return cells.snapshot(cells.stratum(stratum)).cells().build();
  }

  @Test
  void peopleWhoComeOneByOneGiveExactlyTheTableOfThoseWhoComeTogether() {
    List<CohortLine> lives = lives(1000);

    cells.addPeople(cells.stratum("together"), lives, 0);
    lives.forEach(life -> cells.addPeople(cells.stratum("one by one"), List.of(life), 0));

    assertThat(table("one by one").rows()).isNotEmpty().isEqualTo(table("together").rows());
  }

  @Test
  void aFewPeopleTakeOneEntryAndTheirWithdrawalLeavesNone() {
    List<CohortLine> lives = lives(20);
    StratumHeader stratum = cells.stratum("few");

    cells.addPeople(stratum, lives, 0);
    assertThat(store.approximateNumEntries()).isOne();
    cells.addPeople(stratum, lives.stream().map(CohortLine::negated).toList(), 0);

    assertThat(store.approximateNumEntries()).isZero();
  }
}
