package org.cohortwatch.internal.stream.topology.cells;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.stream.topology.changes.BlockAmount;
import org.cohortwatch.internal.stream.topology.changes.BlockMeasure;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.RejectionReason;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.cohortwatch.internal.stream.topology.closing.PeriodTotals;
import org.cohortwatch.internal.stream.topology.closing.PeriodTotals.Moment;
import org.jspecify.annotations.Nullable;

/**
 * The counted blocks of one stratum and measure, stored as one page for each period. Edits are made
 * on a draft, which takes effect only when it is saved.
 */
final class BlockPages {

  /** These two keep a page, and the stratum's header, far below the size of a Kafka record. */
  private static final int MOST_BLOCKS_IN_A_PERIOD = 5000;

  private static final int MOST_PERIODS = 2000;
  private static final char PAGE = 'B';

  private record Edit(BlockAmount amount, int sign) {}

  private final KeyValueStore<Bytes, byte[]> store;
  private final StratumHeader stratum;
  private final BlockMeasure measure;
  private final PeriodTotals totals;
  private final Map<Span, List<BlockAmount>> draft = new HashMap<>();
  private final Set<Span> newPeriods = new HashSet<>();
  private final List<Edit> edits = new ArrayList<>();

  BlockPages(KeyValueStore<Bytes, byte[]> store, StratumHeader stratum, BlockMeasure measure) {
    this.store = store;
    this.stratum = stratum;
    this.measure = measure;
    this.totals = stratum.closingState().totals(measure);
  }

  static Packer prefix(String stratum, BlockMeasure measure) {
    return StoreKeys.start(PAGE).text(stratum).number(measure.code());
  }

  static List<BlockAmount> decode(byte @Nullable [] page) {
    List<BlockAmount> blocks = new ArrayList<>();
    if (page != null) {
      Unpacker in = new Unpacker(page);
      for (int left = in.integer(); left > 0; left--) {
        blocks.add(BlockAmount.read(in));
      }
    }
    return blocks;
  }

  /** Adds a block, unless something stands in its way. */
  Optional<BlockConflict> add(BlockAmount amount) {
    Optional<BlockConflict> obstacle = overlap(amount).or(() -> crowding(amount.period()));
    if (obstacle.isEmpty()) {
      page(amount.period()).add(amount);
      edits.add(new Edit(amount, 1));
      if (!totals.periods().contains(amount.period())) {
        newPeriods.add(amount.period());
      }
    }
    return obstacle;
  }

  void remove(BlockAmount amount) {
    page(amount.period()).remove(amount);
    edits.add(new Edit(amount, -1));
  }

  void save(Moment now) {
    Set<Span> edited = new HashSet<>();
    for (Edit edit : edits) {
      long units = Math.max(0, edit.amount.units());
      totals.add(edit.amount.period(), edit.sign * units, edit.sign, now);
      edited.add(edit.amount.period());
    }
    for (Span period : edited) {
      List<BlockAmount> page = page(period);
      Packer out = new Packer().number(page.size());
      page.forEach(amount -> amount.write(out));
      store.put(key(period), page.isEmpty() ? null : out.toBytes());
    }
  }

  private Optional<BlockConflict> overlap(BlockAmount amount) {
    Block block = amount.block();
    for (Set<Span> periods : List.of(totals.periods(), newPeriods)) {
      for (Span period : periods) {
        if (!period.overlaps(amount.period())) {
          continue;
        }
        for (BlockAmount other : page(period)) {
          if (other.block().overlaps(block)) {
            return Optional.of(
                new BlockConflict(
                    RejectionReason.OVERLAP,
                    "the %s of %s overlap those of %s, sent under another key"
                        .formatted(measure, block, other.block())));
          }
        }
      }
    }
    return Optional.empty();
  }

  private Optional<BlockConflict> crowding(Span period) {
    int blocks = page(period).size();
    boolean crowded =
        blocks >= MOST_BLOCKS_IN_A_PERIOD
            || (blocks == 0 && totals.periods().size() + newPeriods.size() >= MOST_PERIODS);
    return crowded
        ? Optional.of(
            new BlockConflict(
                RejectionReason.TOO_MANY_BLOCKS,
                "a stratum takes the %s of at most %d periods, and %d blocks in each"
                    .formatted(measure, MOST_PERIODS, MOST_BLOCKS_IN_A_PERIOD)))
        : Optional.empty();
  }

  private List<BlockAmount> page(Span period) {
    return draft.computeIfAbsent(period, unused -> decode(store.get(key(period))));
  }

  private Bytes key(Span period) {
    return StoreKeys.of(prefix(stratum.name(), measure).span(period));
  }
}
