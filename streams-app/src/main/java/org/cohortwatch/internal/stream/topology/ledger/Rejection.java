package org.cohortwatch.internal.stream.topology.ledger;

import org.cohortwatch.internal.stream.topology.changes.RejectionReason;
import org.jspecify.annotations.Nullable;

/** An input that cannot be counted. The message is published, so it holds no date and no key. */
final class Rejection extends Exception {

  private static final long serialVersionUID = 1;

  private final RejectionReason reason;
  private final @Nullable String stratum;

  Rejection(RejectionReason reason, @Nullable String stratum, @Nullable String message) {
    // No stack trace: bad records can come in floods.
    super(message, null, false, false);
    this.reason = reason;
    this.stratum = stratum;
  }

  RejectionReason reason() {
    return reason;
  }

  @Nullable String stratum() {
    return stratum;
  }
}
