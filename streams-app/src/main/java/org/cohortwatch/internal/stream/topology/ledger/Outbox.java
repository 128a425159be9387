package org.cohortwatch.internal.stream.topology.ledger;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.CohortLine;
import org.cohortwatch.internal.stream.topology.changes.InputPosition;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * Sums people by stratum and cohort within one input partition, so that a big stratum does not get
 * one message for each of them.
 *
 * <p>What is not yet sent is in a store, because a commit can come between any two records and must
 * include it. It is kept as a journal in numbered pages: a record then costs one write to the
 * store's cache, and the changelog, which is read in full at every start, has few records and few
 * keys however many strata there are. A page that has been sent is blanked, not deleted, so nothing
 * depends on how long Kafka keeps tombstones.
 */
final class Outbox {

  private static final char PAGE = 'J';
  private static final int PAGE_BYTES = 1024;
  private static final byte[] BLANK = new Packer().toBytes();

  /** Keeps a message of whole lives far below the size of a Kafka record. */
  private static final int LINES_IN_A_MESSAGE = 100;

  private static final int PEOPLE = 1;
  private static final int REACHED = 2;
  private static final int REACHED_NEXT = 3;

  private record Cohort(String stratum, int year) {}

  private final KeyValueStore<Bytes, byte[]> store;
  private int number;
  private Bytes key = keyOf(0);
  private Packer page = new Packer();
  private @Nullable InputPosition lastInPage;

  Outbox(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
    while (isWritten(store.get(key))) {
      turnTo(number + 1);
    }
  }

  /** Notes a change from the present record. It is stored by {@link #reached} or {@link #save}. */
  void add(String stratum, CohortLine line) {
    line.write(page.number(PEOPLE).text(stratum));
  }

  /** Ends the present record. */
  void reached(InputPosition origin) {
    if (lastInPage != null && lastInPage.next().equals(origin)) {
      page.number(REACHED_NEXT);
    } else {
      origin.write(page.number(REACHED));
    }
    lastInPage = origin;
    save();
  }

  /** Ends a change that did not come from this partition's next input. */
  void save() {
    byte[] bytes = page.toBytes();
    if (isWritten(bytes)) {
      store.put(key, bytes);
    }
    if (bytes.length >= PAGE_BYTES) {
      turnTo(number + 1);
    }
  }

  /** Hands over the sums with their strata, empties, and returns the inputs that they reach. */
  List<InputPosition> drain(BiConsumer<String, Change> send) {
    Map<Cohort, CohortLine.Sum> sums = new LinkedHashMap<>();
    Map<String, InputPosition> progress = new LinkedHashMap<>();
    for (int index = 0; isWritten(store.get(keyOf(index))); index++) {
      read(new Unpacker(store.get(keyOf(index))), sums, progress);
      store.put(keyOf(index), BLANK);
    }
    turnTo(0);
    Map<String, List<CohortLine>> strata = new LinkedHashMap<>();
    sums.forEach(
        (cohort, sum) -> {
          if (!sum.line().isZero()) {
            strata.computeIfAbsent(cohort.stratum, stratum -> new ArrayList<>()).add(sum.line());
          }
        });
    strata.forEach(
        (stratum, lines) -> {
          for (int from = 0; from < lines.size(); from += LINES_IN_A_MESSAGE) {
            int to = Math.min(lines.size(), from + LINES_IN_A_MESSAGE);
            send.accept(stratum, new Change.Cohorts(lines.subList(from, to)));
          }
        });
    return List.copyOf(progress.values());
  }

  private static void read(
      Unpacker in, Map<Cohort, CohortLine.Sum> sums, Map<String, InputPosition> progress) {
    InputPosition last = null;
    while (in.hasMore()) {
      int kind = in.integer();
      if (kind == PEOPLE) {
        String stratum = in.text();
        CohortLine line = CohortLine.read(in);
        sums.computeIfAbsent(new Cohort(stratum, line.cohort()), cohort -> new CohortLine.Sum(line))
            .add(line);
      } else {
        last = kind == REACHED ? InputPosition.read(in) : Objects.requireNonNull(last).next();
        progress.put(last.topic(), last);
      }
    }
  }

  private void turnTo(int next) {
    number = next;
    key = keyOf(next);
    page = new Packer();
    lastInPage = null;
  }

  private static boolean isWritten(byte @Nullable [] page) {
    return page != null && page.length > BLANK.length;
  }

  private static Bytes keyOf(int number) {
    return StoreKeys.of(StoreKeys.start(PAGE).number(number));
  }
}
