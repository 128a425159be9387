package org.cohortwatch.internal.stream.topology.cells;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.stream.topology.changes.BlockMeasure;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.CohortLine;
import org.cohortwatch.internal.stream.topology.changes.FixedPoint;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.cohortwatch.internal.stream.topology.closing.ClosingState;
import org.cohortwatch.internal.stream.topology.closing.PeriodTotals.Moment;

/**
 * The strata of one task. Their headers are also kept on the heap, which is safe because a task
 * whose transaction aborts is closed and opened again. Only the stream thread may use it.
 */
public final class CellStore {

  public static final String NAME = "cells-v" + Packer.FORMAT;

  private static final char HEADER = 'H';
  private static final char ANALYSIS = 'A';
  private static final Bytes LAST_CHANGE = StoreKeys.of(StoreKeys.start('L'));

  /** The state of an analysis is cut up, to stay well below the size of a Kafka record. */
  private static final int CHUNK_BYTES = 256 * 1024;

  private final KeyValueStore<Bytes, byte[]> store;
  private final Map<String, StratumHeader> strata = new HashMap<>();
  private long lastChange;

  public CellStore(KeyValueStore<Bytes, byte[]> store) {
    this.store = store;
    byte[] last = store.get(LAST_CHANGE);
    lastChange = last == null ? -1 : new Unpacker(last).number();
    StoreKeys.scan(
        store,
        StoreKeys.start(HEADER),
        (key, value) -> {
          String name = key.text();
          strata.put(name, StratumHeader.read(name, new Unpacker(value)));
        });
  }

  /**
   * Tells whether the change at an offset is new, and remembers it. Kafka forgets the offsets of a
   * group that is away for long, by default a week, and then delivers the last changes again.
   */
  public boolean admit(long offset) {
    if (offset <= lastChange) {
      return false;
    }
    lastChange = offset;
    store.put(LAST_CHANGE, new Packer().number(offset).toBytes());
    return true;
  }

  public Collection<StratumHeader> strata() {
    return Collections.unmodifiableCollection(strata.values());
  }

  /** Returns a stratum's header, new if need be. {@link #save} it after any change. */
  public StratumHeader stratum(String name) {
    return strata.computeIfAbsent(name, unused -> new StratumHeader(name, new ClosingState()));
  }

  public void save(StratumHeader stratum) {
    store.put(StoreKeys.of(StoreKeys.start(HEADER).text(stratum.name())), stratum.toBytes());
  }

  /** Adds people to some cohorts, or takes them out. */
  public void addPeople(StratumHeader stratum, List<CohortLine> differences, long nowMillis) {
    Moment now = stratum.change(nowMillis);
    ClosingState closingState = stratum.closingState();
    boolean[] withdraws = {false};
    for (CohortLine difference : differences) {
      difference.forEach(
          (age, period, cohort, cases, units) -> {
            Span year = new Span(period, period + 1);
            withdraws[0] |= cases < 0 || units < 0;
            if (cases != 0) {
              closingState.totals(BlockMeasure.CASES).add(year, cases * FixedPoint.UNITS, 0, now);
            }
            if (units != 0) {
              closingState.totals(BlockMeasure.PERSON_YEARS).add(year, units, 0, now);
            }
          });
    }
    new StoredPeople(store, stratum.name()).add(differences, withdraws[0]);
  }

  /** Counts a block, or holds it and returns why. */
  public Optional<BlockConflict> putBlock(
      StratumHeader stratum, Change.PutBlock put, long nowMillis) {
    return new StoredBlocks(store, stratum, put.measure()).put(put.key(), put.amount(), nowMillis);
  }

  public void removeBlock(StratumHeader stratum, Change.RemoveBlock remove, long nowMillis) {
    new StoredBlocks(store, stratum, remove.measure()).remove(remove.key(), nowMillis);
  }

  /** Counts the held blocks that nothing is in the way of any more. */
  public void retryHeld(StratumHeader stratum, long nowMillis) {
    for (BlockMeasure measure : BlockMeasure.values()) {
      new StoredBlocks(store, stratum, measure).retryHeld(nowMillis);
    }
  }

  public CellSnapshot snapshot(StratumHeader stratum) {
    return new CellSnapshot(
        new StoredPeople(store, stratum.name()).values(),
        values(BlockPages.prefix(stratum.name(), BlockMeasure.CASES)),
        values(BlockPages.prefix(stratum.name(), BlockMeasure.PERSON_YEARS)),
        stratum.closingState().fromYear(),
        analysis(stratum));
  }

  public void saveAnalysis(StratumHeader stratum, byte[] state) {
    int index = 0;
    for (int from = 0; from < state.length; from += CHUNK_BYTES) {
      int to = Math.min(state.length, from + CHUNK_BYTES);
      store.put(chunkKey(stratum, index++), Arrays.copyOfRange(state, from, to));
    }
    for (; store.get(chunkKey(stratum, index)) != null; index++) {
      store.put(chunkKey(stratum, index), null);
    }
  }

  private byte[] analysis(StratumHeader stratum) {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    byte[] chunk;
    for (int index = 0; (chunk = store.get(chunkKey(stratum, index))) != null; index++) {
      whole.writeBytes(chunk);
    }
    return whole.toByteArray();
  }

  private List<byte[]> values(Packer prefix) {
    List<byte[]> values = new ArrayList<>();
    StoreKeys.scan(store, prefix, (key, value) -> values.add(value));
    return values;
  }

  private static Bytes chunkKey(StratumHeader stratum, int index) {
    return StoreKeys.of(prefix(ANALYSIS, stratum).number(index));
  }

  private static Packer prefix(char kind, StratumHeader stratum) {
    return StoreKeys.start(kind).text(stratum.name());
  }
}
