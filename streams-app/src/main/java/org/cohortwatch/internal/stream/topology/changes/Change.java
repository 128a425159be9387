package org.cohortwatch.internal.stream.topology.changes;

import java.util.List;

/** A message from a partition of the ledger to the stratum that is its record's key. */
public sealed interface Change {

  /** Adds people to a cohort, or takes them out. */
  record People(CohortLine difference) implements Change {}

  /** Changes several cohorts of a stratum at once. */
  record Cohorts(List<CohortLine> differences) implements Change {}

  /** Sets the block that an input key stands for. */
  record PutBlock(BlockMeasure measure, String key, BlockAmount amount, InputPosition origin)
      implements Change {}

  /** Withdraws the block that an input key stands for. */
  record RemoveBlock(BlockMeasure measure, String key) implements Change {}

  /** Passes on a release. */
  record Release(ReleaseTotals declared) implements Change {}

  /** Tells every partition that all changes from the inputs up to this one have been sent. */
  record Progress(InputPosition latest) implements Change {}
}
