package org.cohortwatch.internal.files.tally;

import java.util.List;
import java.util.function.Consumer;

/**
 * A file with one row for each person, which is streamed as often as needed.
 *
 * @param columns the columns that make strata
 * @param isFollowUp whether the rows give time at risk, and not cases alone
 * @param scan reads the rows, and books those that it leaves out in the account
 */
public record PersonFile(
    Account account, List<Column> columns, boolean isFollowUp, Consumer<Visitor> scan) {

  /** Takes the rows that are valid. */
  public interface Visitor {

    /** Takes one row. Its id may be empty, and its cells are what an exact repeat is known by. */
    void accept(Lifeline person, List<String> labels, String id, List<String> cells);
  }
}
