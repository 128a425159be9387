package org.cohortwatch.internal.stream.topology.changes;

import java.util.Objects;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Span;

/**
 * The cases or the person-years of one block, which has an age and a period.
 *
 * @param units millionths, or {@link FixedPoint#UNKNOWN}
 */
public record BlockAmount(Block block, long units) {

  public static BlockAmount read(Unpacker in) {
    return new BlockAmount(in.block(), in.number());
  }

  public Packer write(Packer out) {
    return out.block(block).number(units);
  }

  public Span period() {
    return Objects.requireNonNull(block.period());
  }
}
