package org.cohortwatch.internal.stream.topology.strata;

import java.util.Map;
import org.cohortwatch.internal.stream.topology.cells.StratumHeader;

/** What the scheduler knows of a stratum besides its header. None of it need survive a restart. */
final class ScheduledStratum {

  final StratumHeader stratum;

  /** The barrier's ticket for the newest release. */
  long ticket;

  /** The closing rules are not asked again before this time. */
  long decideAtMillis;

  /** A fit that only tells what a release waits for is not made before this time. */
  long explainAtMillis;

  /** The revision at which the held blocks were last tried. */
  long retriedRevision = -1;

  boolean fitting;

  /** Bootstrap results that are not yet published, and the revision that they are of. */
  Map<Integer, Double> stabilities = Map.of();

  long stabilityRevision;

  ScheduledStratum(StratumHeader stratum) {
    this.stratum = stratum;
  }
}
