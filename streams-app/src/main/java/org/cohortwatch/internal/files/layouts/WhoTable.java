package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortwatch.internal.files.decoding.Line;

/**
 * Flattens the files of the WHO Mortality Database. Deaths1 or Pop1 is the total and 26 the unknown
 * age. 2 to 6 are the ages 0 to 4, and 7 to 25 start at 5, 10 and so on. A row whose format has
 * wider groups leaves columns blank, so each group runs to the next column that is filled.
 */
final class WhoTable {

  private static final int UNKNOWN_AGE = 26;

  private WhoTable() {}

  static Optional<Flattening> of(Header header) {
    List<String> names = header.squeezed();
    String amount = names.contains("pop1") ? "pop" : "deaths";
    int total = names.indexOf(amount + 1);
    if (!names.contains("frmat")
        || total < 0
        || names.indexOf(amount + UNKNOWN_AGE) != total + UNKNOWN_AGE - 1) {
      return Optional.empty();
    }
    // The list of causes and the formats change from year to year, and make no strata.
    List<Integer> stubs = header.columns(i -> i < total && !names.get(i).matches("list|.*frmat"));
    List<String> flat = new ArrayList<>(stubs.stream().map(header::name).toList());
    flat.addAll(List.of("age", amount));
    Function<Line, List<Line>> step = line -> rows(line, stubs, total - 1);
    String layout = "a WHO Mortality Database file";
    return Optional.of(Flattening.none(header).then(layout, flat, List.of(total), () -> step));
  }

  private static List<Line> rows(Line line, List<Integer> stubs, int offset) {
    int[] filled =
        IntStream.rangeClosed(1, UNKNOWN_AGE)
            .filter(n -> !line.cell(offset + n).isEmpty())
            .toArray();
    List<Line> rows = new ArrayList<>();
    for (int i = 0; i < filled.length; i++) {
      int number = filled[i];
      String end =
          i + 1 == filled.length || filled[i + 1] == UNKNOWN_AGE ? "inf" : start(filled[i + 1]);
      String group = number == UNKNOWN_AGE ? "unknown" : "[" + start(number) + "," + end + ")";
      rows.add(line.unpivot(stubs, List.of(number == 1 ? "Total" : group), offset + number));
    }
    return rows;
  }

  private static String start(int number) {
    return String.valueOf(number <= 6 ? number - 2 : 5 * (number - 6));
  }
}
