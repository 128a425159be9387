package org.cohortwatch.internal.stream.topology.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.internal.stream.topology.changes.BlockAmount;
import org.cohortwatch.internal.stream.topology.changes.BlockMeasure;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of one stratum and measure, by input key.
 *
 * <p>A block that overlaps another is held, and the key's earlier block stays counted. It is not
 * dropped, because partitions race: a regrouped table may arrive before the tombstones of the old
 * one. So the cells end the same whatever the order, as long as the last values do not overlap.
 */
final class StoredBlocks {

  private static final char COUNTED = 'K';
  private static final char HELD = 'O';

  private record Held(String key, BlockAmount amount, @Nullable BlockAmount counted) {}

  private final KeyValueStore<Bytes, byte[]> store;
  private final StratumHeader stratum;
  private final BlockMeasure measure;

  StoredBlocks(KeyValueStore<Bytes, byte[]> store, StratumHeader stratum, BlockMeasure measure) {
    this.store = store;
    this.stratum = stratum;
    this.measure = measure;
  }

  Optional<BlockConflict> put(String key, BlockAmount amount, long nowMillis) {
    unhold(key, nowMillis);
    BlockAmount counted = get(COUNTED, key);
    if (amount.equals(counted)) {
      return Optional.empty();
    }
    BlockPages pages = pages();
    if (counted != null) {
      pages.remove(counted);
    }
    Optional<BlockConflict> obstacle = pages.add(amount);
    if (obstacle.isPresent()) {
      set(HELD, key, amount);
      stratum.addHeld(1);
      stratum.change(nowMillis);
    } else {
      set(COUNTED, key, amount);
      pages.save(stratum.change(nowMillis));
    }
    return obstacle;
  }

  void remove(String key, long nowMillis) {
    unhold(key, nowMillis);
    BlockAmount counted = get(COUNTED, key);
    if (counted != null) {
      BlockPages pages = pages();
      pages.remove(counted);
      pages.save(stratum.change(nowMillis));
      set(COUNTED, key, null);
    }
  }

  /**
   * Counts the held blocks that now fit. They are tried together, so that keys can swap their
   * blocks. One that fails keeps its earlier block, which may be in the way of others: hence the
   * further rounds.
   */
  void retryHeld(long nowMillis) {
    List<Held> candidates = held();
    while (!candidates.isEmpty()) {
      BlockPages pages = pages();
      List<Held> fitting = new ArrayList<>();
      boolean again = false;
      for (Held held : candidates) {
        if (held.counted != null) {
          pages.remove(held.counted);
        }
      }
      for (Held held : candidates) {
        if (pages.add(held.amount).isEmpty()) {
          fitting.add(held);
        } else {
          again |= held.counted != null;
        }
      }
      if (!again) {
        accept(fitting, pages, nowMillis);
        return;
      }
      candidates = fitting;
    }
  }

  private void accept(List<Held> fitting, BlockPages pages, long nowMillis) {
    if (!fitting.isEmpty()) {
      pages.save(stratum.change(nowMillis));
      stratum.addHeld(-fitting.size());
    }
    for (Held held : fitting) {
      set(COUNTED, held.key, held.amount);
      set(HELD, held.key, null);
    }
  }

  private List<Held> held() {
    List<Held> held = new ArrayList<>();
    StoreKeys.scan(
        store,
        prefix(HELD),
        (name, value) -> {
          name.text();
          name.number();
          String key = name.text();
          held.add(new Held(key, BlockAmount.read(new Unpacker(value)), get(COUNTED, key)));
        });
    return held;
  }

  private void unhold(String key, long nowMillis) {
    if (stratum.heldBlocks() > 0 && get(HELD, key) != null) {
      set(HELD, key, null);
      stratum.addHeld(-1);
      stratum.change(nowMillis);
    }
  }

  private BlockPages pages() {
    return new BlockPages(store, stratum, measure);
  }

  private @Nullable BlockAmount get(char kind, String key) {
    byte[] stored = store.get(StoreKeys.of(prefix(kind).text(key)));
    return stored == null ? null : BlockAmount.read(new Unpacker(stored));
  }

  private void set(char kind, String key, @Nullable BlockAmount amount) {
    store.put(
        StoreKeys.of(prefix(kind).text(key)),
        amount == null ? null : amount.write(new Packer()).toBytes());
  }

  private Packer prefix(char kind) {
    return StoreKeys.start(kind).text(stratum.name()).number(measure.code());
  }
}
