package org.cohortwatch.internal.stream.topology.ledger;

import org.apache.kafka.common.utils.Bytes;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.jspecify.annotations.Nullable;

/** A message from one partition of the ledger to another. */
sealed interface Rerouted {

  int ARRIVAL = 1;
  int CHECKPOINT = 2;
  int CONFIRMATION = 3;

  byte[] toBytes();

  static Rerouted read(byte[] bytes) {
    Unpacker in = new Unpacker(bytes);
    int kind = in.integer();
    return switch (kind) {
      case ARRIVAL ->
          new Arrival(
              InputRecord.read(in),
              Bytes.wrap(in.bytes()),
              in.flag() ? Contribution.read(in.text(), in) : null);
      case CHECKPOINT -> new Checkpoint(in.integer(), in.number());
      case CONFIRMATION -> new Confirmation(in.integer(), in.number());
      default -> throw new IllegalStateException("unknown kind of rerouted message: " + kind);
    };
  }

  /**
   * A checked input, for the partition that keeps its key.
   *
   * @param contribution null for a withdrawal
   */
  record Arrival(InputRecord received, Bytes plainKey, @Nullable Contribution contribution)
      implements Rerouted {

    /** Tells whether this stands for an entry of release 1.0, which the strata already count. */
    boolean isInherited() {
      return received.timeMillis() == LedgerEntry.UNKNOWN_TIME;
    }

    @Override
    public byte[] toBytes() {
      Packer out = received.write(new Packer().number(ARRIVAL)).bytes(plainKey.get());
      return (contribution == null ? out.flag(false) : contribution.write(out.flag(true)))
          .toBytes();
    }
  }

  /** Asks to be told once all that the sender rerouted before this has gone on to the strata. */
  record Checkpoint(int sender, long round) implements Rerouted {
    @Override
    public byte[] toBytes() {
      return new Packer().number(CHECKPOINT).number(sender).number(round).toBytes();
    }
  }

  /** Answers a checkpoint. */
  record Confirmation(int sender, long round) implements Rerouted {
    @Override
    public byte[] toBytes() {
      return new Packer().number(CONFIRMATION).number(sender).number(round).toBytes();
    }
  }
}
