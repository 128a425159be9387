package org.cohortwatch.internal.stream.topology.metrics;

/** What became of an input record. */
public enum InputOutcome {
  COUNTED,
  REPEATED,
  CORRECTED,
  WITHDRAWN,
  REJECTED
}
