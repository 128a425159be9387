package org.cohortwatch.internal.stream.topology.ledger;

import org.cohortwatch.internal.stream.topology.changes.BlockAmount;
import org.cohortwatch.internal.stream.topology.changes.BlockMeasure;
import org.cohortwatch.internal.stream.topology.changes.CohortLine;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;

/** What one input key adds to a stratum. The ledger stores this, and not the dates behind it. */
sealed interface Contribution {

  String stratum();

  /** Writes the stratum first. */
  Packer write(Packer out);

  /** Equal contributions have equal bytes. */
  default byte[] toBytes() {
    return write(new Packer()).toBytes();
  }

  /** Reads what follows the stratum. */
  static Contribution read(String stratum, Unpacker in) {
    return in.flag()
        ? new Person(stratum, CohortLine.read(in))
        : new Count(stratum, BlockMeasure.ofCode(in.integer()), BlockAmount.read(in));
  }

  /** A case or a follow-up. */
  record Person(String stratum, CohortLine line) implements Contribution {
    @Override
    public Packer write(Packer out) {
      return line.write(out.text(stratum).flag(true));
    }
  }

  /** A case count or an exposure. */
  record Count(String stratum, BlockMeasure measure, BlockAmount amount) implements Contribution {
    @Override
    public Packer write(Packer out) {
      return amount.write(out.text(stratum).flag(false).number(measure.code()));
    }
  }
}
