package org.cohortwatch.internal.files.tally;

import java.util.List;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Row;

/** A {@link RawCell} whose place in the Lexis diagram is known. */
record PlacedCell(long line, List<String> labels, Row row) {

  Block block() {
    return row.block();
  }

  boolean hasCases() {
    return !Double.isNaN(row.cases());
  }

  boolean hasPersonYears() {
    return !Double.isNaN(row.personYears());
  }
}
