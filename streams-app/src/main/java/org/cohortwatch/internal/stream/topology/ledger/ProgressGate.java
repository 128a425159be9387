package org.cohortwatch.internal.stream.topology.ledger;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.InputPosition;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;

/**
 * Tells the strata how far a partition of the inputs has been counted, which releases wait for.
 *
 * <p>Usually that is as far as it has been read. After records were rerouted, the report waits for
 * a round: each partition that got some is sent a checkpoint, and confirms it behind its own
 * changes. One round is under way at a time.
 */
final class ProgressGate {

  private static final Bytes KEY = StoreKeys.of(StoreKeys.start('G'));

  private final int partition;
  private final KeyValueStore<Bytes, byte[]> store;
  private final LedgerForwarder forwarder;

  /** By topic: the progress that no round covers yet, and the partitions that it depends on. */
  private final Map<String, InputPosition> waiting = new HashMap<>();

  private final Set<Integer> reroutedTo = new TreeSet<>();

  /** The same for the round that is under way. */
  private final Map<String, InputPosition> inRound = new HashMap<>();

  private final Set<Integer> unconfirmed = new TreeSet<>();

  private long round;

  ProgressGate(int partition, KeyValueStore<Bytes, byte[]> store, LedgerForwarder forwarder) {
    this.partition = partition;
    this.store = store;
    this.forwarder = forwarder;
    byte[] stored = store.get(KEY);
    if (stored != null) {
      Unpacker in = new Unpacker(stored);
      round = in.number();
      read(in, waiting, reroutedTo);
      read(in, inRound, unconfirmed);
    }
  }

  void reroute(int to, Rerouted.Arrival arrival) {
    forwarder.toLedger(to, arrival);
    if (reroutedTo.add(to)) {
      save();
    }
  }

  /**
   * Takes how far the inputs have been read, once this partition's own changes are sent.
   *
   * @param complete false while some of those records are set aside
   */
  void offer(Collection<InputPosition> progress, boolean complete) {
    if (progress.isEmpty() && waiting.isEmpty() && reroutedTo.isEmpty()) {
      return;
    }
    progress.forEach(latest -> waiting.put(latest.topic(), latest));
    if (complete && unconfirmed.isEmpty()) {
      round++;
      inRound.putAll(waiting);
      waiting.clear();
      unconfirmed.addAll(reroutedTo);
      reroutedTo.clear();
      unconfirmed.forEach(to -> forwarder.toLedger(to, new Rerouted.Checkpoint(partition, round)));
      reportIfConfirmed();
    }
    save();
  }

  void confirm(Rerouted.Confirmation confirmation) {
    if (confirmation.round() == round && unconfirmed.remove(confirmation.sender())) {
      reportIfConfirmed();
      save();
    }
  }

  private void reportIfConfirmed() {
    if (unconfirmed.isEmpty()) {
      inRound.values().forEach(latest -> forwarder.toStratum("", new Change.Progress(latest)));
      inRound.clear();
    }
  }

  private void save() {
    Packer out = new Packer().number(round);
    write(out, waiting, reroutedTo);
    write(out, inRound, unconfirmed);
    store.put(KEY, out.toBytes());
  }

  private static void write(
      Packer out, Map<String, InputPosition> progress, Set<Integer> partitions) {
    out.number(progress.size());
    progress.values().forEach(latest -> latest.write(out));
    out.number(partitions.size());
    partitions.forEach(out::number);
  }

  private static void read(
      Unpacker in, Map<String, InputPosition> progress, Set<Integer> partitions) {
    for (int left = in.integer(); left > 0; left--) {
      InputPosition latest = InputPosition.read(in);
      progress.put(latest.topic(), latest);
    }
    for (int left = in.integer(); left > 0; left--) {
      partitions.add(in.integer());
    }
  }
}
