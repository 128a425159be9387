package org.cohortwatch.internal.stream.topology.changes;

/**
 * What a release says: that the years through {@code throughYear} are complete, and what the years
 * from {@code fromYear} on add up to.
 *
 * @param fromYear 0 for all years
 * @param cases NaN if the release gives no total
 * @param personYears NaN if the release gives no total
 */
public record ReleaseTotals(int fromYear, int throughYear, double cases, double personYears) {

  public static ReleaseTotals read(Unpacker in) {
    return new ReleaseTotals(in.integer(), in.integer(), in.real(), in.real());
  }

  public Packer write(Packer out) {
    return out.number(fromYear).number(throughYear).real(cases).real(personYears);
  }

  public double total(BlockMeasure measure) {
    return measure == BlockMeasure.CASES ? cases : personYears;
  }

  /** A population by itself says nothing on whether the cases are in. */
  public boolean closesYears() {
    return !Double.isNaN(cases) || Double.isNaN(personYears);
  }
}
