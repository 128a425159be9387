package org.cohortwatch.internal.stream.topology.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.internal.stream.topology.changes.CohortLine;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;

/**
 * The people of one stratum, stored as one line for each cohort and a journal of recent additions.
 *
 * <p>With many strata, nearly every case falls into another cohort than the ones before it, and
 * would cost a read, a write and a changelog record. So additions are appended to one short entry,
 * and summed into their cohorts when that is full. A withdrawal is summed in at once, together with
 * the journal, so that nothing is left to show who was there.
 */
final class StoredPeople {

  private static final char COHORT = 'C';
  private static final char JOURNAL = 'J';

  /** Several hundred lone cases. The whole journal goes to the changelog with each commit. */
  private static final int JOURNAL_BYTES = 4096;

  /** The format number with which every stored value starts. */
  private static final byte[] EMPTY = new Packer().toBytes();

  private final KeyValueStore<Bytes, byte[]> store;
  private final String stratum;
  private final Bytes journalKey;

  StoredPeople(KeyValueStore<Bytes, byte[]> store, String stratum) {
    this.store = store;
    this.stratum = stratum;
    this.journalKey = StoreKeys.of(StoreKeys.start(JOURNAL).text(stratum));
  }

  void add(List<CohortLine> differences, boolean withdraws) {
    Packer out = new Packer();
    differences.forEach(line -> line.write(out));
    byte[] stored = store.get(journalKey);
    byte[] journal = append(stored == null ? EMPTY : stored, out.toBytes());
    if (!withdraws && journal.length <= JOURNAL_BYTES) {
      store.put(journalKey, journal);
      return;
    }
    sum(List.of(journal)).forEach(this::addToCohort);
    if (stored != null) {
      store.put(journalKey, null);
    }
  }

  /** Returns the stored values, which {@link #sum} decodes. */
  List<byte[]> values() {
    List<byte[]> values = new ArrayList<>();
    StoreKeys.scan(store, cohorts(), (key, value) -> values.add(value));
    byte[] journal = store.get(journalKey);
    if (journal != null) {
      values.add(journal);
    }
    return values;
  }

  /** Adds up the lines in some stored values, to one for each cohort. */
  static Collection<CohortLine> sum(List<byte[]> values) {
    Map<Integer, CohortLine.Sum> sums = new TreeMap<>();
    for (byte[] value : values) {
      for (Unpacker in = new Unpacker(value); in.hasMore(); ) {
        CohortLine line = CohortLine.read(in);
        sums.computeIfAbsent(line.cohort(), cohort -> new CohortLine.Sum(line)).add(line);
      }
    }
    return sums.values().stream().map(CohortLine.Sum::line).toList();
  }

  private void addToCohort(CohortLine difference) {
    Bytes key = StoreKeys.of(cohorts().number(difference.cohort()));
    byte[] stored = store.get(key);
    CohortLine sum =
        stored == null ? difference : CohortLine.read(new Unpacker(stored)).plus(difference);
    store.put(key, sum.isZero() ? null : sum.write(new Packer()).toBytes());
  }

  private Packer cohorts() {
    return StoreKeys.start(COHORT).text(stratum);
  }

  private static byte[] append(byte[] journal, byte[] lines) {
    byte[] joined = Arrays.copyOf(journal, journal.length + lines.length - EMPTY.length);
    System.arraycopy(lines, EMPTY.length, joined, journal.length, lines.length - EMPTY.length);
    return joined;
  }
}
