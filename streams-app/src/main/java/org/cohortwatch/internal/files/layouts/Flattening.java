package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cohortwatch.internal.files.decoding.Line;

/**
 * How the rows of a file become those of a long table, in which each variable has a column.
 *
 * @param layout what the file is taken for; empty if it is a long table already
 * @param stored the header in the file
 * @param flat the header of the long table
 * @param amounts the columns of the file that hold amounts; empty to go by the roles
 * @param rows starts a pass over the file: each row gives some flat rows, and a heading none
 */
record Flattening(
    String layout,
    Header stored,
    Header flat,
    List<Integer> amounts,
    Supplier<Function<Line, List<Line>>> rows) {

  static Flattening none(Header header) {
    return new Flattening("", header, header, List.of(), () -> List::of);
  }

  /** Adds a step, whose rows have the given names. */
  Flattening then(
      String what,
      List<String> names,
      List<Integer> columns,
      Supplier<Function<Line, List<Line>>> step) {
    Function<Line, List<Line>> sampler = step.get();
    List<Line> sample = new ArrayList<>();
    for (Line line : flat.below()) {
      sample.addAll(sample.size() < Header.SAMPLE_ROWS ? sampler.apply(line) : List.of());
    }
    // An earlier step gives one row at most.
    Supplier<Function<Line, List<Line>>> both =
        () -> {
          Function<Line, List<Line>> next = step.get();
          return rows.get().andThen(lines -> lines.isEmpty() ? lines : next.apply(lines.get(0)));
        };
    return new Flattening(what, stored, flat.renamed(names, sample), columns, both);
  }
}
