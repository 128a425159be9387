package org.cohortwatch.internal.stream.topology.closing;

/** What to do about a stratum's open years. */
public sealed interface ClosingDecision {

  /** No release waits, and nothing has matured. */
  record Nothing() implements ClosingDecision {}

  /** A release does not agree with the data. The reason is published, so it holds no counts. */
  record Wait(String reason) implements ClosingDecision {}

  /**
   * The data can be trusted as it stands now.
   *
   * @param firstYear where the first look ends, if the stratum has had none
   * @param throughYear the last closed year, or {@link ClosingState#NO_YEAR}
   * @param releases how many of the waiting releases take effect
   * @param news false if the last look has already seen exactly this
   */
  record Close(int firstYear, int throughYear, int releases, boolean news)
      implements ClosingDecision {}
}
