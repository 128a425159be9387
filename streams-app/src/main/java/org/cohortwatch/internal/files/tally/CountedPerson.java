package org.cohortwatch.internal.files.tally;

import org.cohortwatch.estimator.lexis.Lifelines;

/**
 * One row of a case listing or a follow-up file.
 *
 * @param stratum the stratum that it was counted in
 * @param id what its id column holds, which several rows may share; empty if there is none
 * @param person its dates, cut to the ages that are kept
 * @param followed whether it is a follow-up, and not a lone case
 */
public record CountedPerson(String stratum, String id, Lifeline person, boolean followed) {

  /** Hands over the one-year triangles that this row added to its stratum's table. */
  public void split(Lifelines.Sink sink) {
    person.split(sink);
  }

  /** Leaves out the id and the dates, so that they cannot reach a log. */
  @Override
  public String toString() {
    return "a person in " + stratum;
  }
}
