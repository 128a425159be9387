package org.cohortwatch.internal.stream.topology.cells;

import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.cohortwatch.internal.stream.topology.closing.ClosingState;
import org.cohortwatch.internal.stream.topology.closing.PeriodTotals.Moment;

/**
 * The header of a stratum: all that is needed to tell whether it is due for a refit. It is stored,
 * so a refit that a crash cut short is due again.
 */
public final class StratumHeader {

  /**
   * What the last published fit was made from.
   *
   * @param revision the revision of the cells
   * @param settings the fingerprint of the settings
   * @param waitingFor what it said that a release waits for; empty if none did
   * @param openAlerts the alerts that it left open
   */
  public record Fitted(long revision, long settings, String waitingFor, int openAlerts) {}

  private final String name;
  private final ClosingState closingState;
  private long revision;
  private long changedSinceMillis;
  private long stabilityRevision;
  private int heldBlocks;
  private Fitted fitted = new Fitted(0, 0, "", 0);

  StratumHeader(String name, ClosingState closingState) {
    this.name = name;
    this.closingState = closingState;
  }

  static StratumHeader read(String name, Unpacker in) {
    StratumHeader stratum = new StratumHeader(name, ClosingState.read(in));
    stratum.revision = in.number();
    stratum.changedSinceMillis = in.number();
    stratum.stabilityRevision = in.number();
    stratum.heldBlocks = in.integer();
    stratum.fitted = new Fitted(in.number(), in.number(), in.text(), in.integer());
    return stratum;
  }

  byte[] toBytes() {
    return closingState
        .write(new Packer())
        .number(revision)
        .number(changedSinceMillis)
        .number(stabilityRevision)
        .number(heldBlocks)
        .number(fitted.revision)
        .number(fitted.settings)
        .text(fitted.waitingFor)
        .number(fitted.openAlerts)
        .toBytes();
  }

  public String name() {
    return name;
  }

  public ClosingState closingState() {
    return closingState;
  }

  public long revision() {
    return revision;
  }

  public Fitted fitted() {
    return fitted;
  }

  public int heldBlocks() {
    return heldBlocks;
  }

  public boolean hasChanged() {
    return revision != fitted.revision;
  }

  /** Returns a time no later than the oldest change that is not yet fitted. */
  public long changedSinceMillis() {
    return changedSinceMillis;
  }

  /** Tells whether the change points of the last fit have yet to be bootstrapped. */
  public boolean lacksStability() {
    return stabilityRevision != fitted.revision;
  }

  public void markStability(long ofRevision) {
    stabilityRevision = ofRevision;
  }

  /** Records a fit whose snapshot was taken at a given time; later changes still wait. */
  public void markFitted(Fitted fit, long snapshotMillis) {
    if (fit.settings != fitted.settings) {
      stabilityRevision = 0;
    }
    fitted = fit;
    changedSinceMillis = snapshotMillis;
  }

  Moment change(long nowMillis) {
    if (!hasChanged()) {
      changedSinceMillis = nowMillis;
    }
    return new Moment(++revision, nowMillis);
  }

  void addHeld(int blocks) {
    heldBlocks += blocks;
  }
}
