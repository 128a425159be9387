package org.cohortwatch.internal.files.decoding;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Cuts text whose columns are set apart by spaces. Quotes keep a cell together. */
final class AlignedText {

  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|[^\\x00- ]+");
  private static final Pattern PHRASE = Pattern.compile(WORD + "(?: [^\\x00- ]+)*+");

  /** The usual number of cells if single spaces lie within cells, or 0 if they end them. */
  private final int cellsBetweenGaps;

  AlignedText(boolean singleSpacesJoin, String sample) {
    Map<Integer, Long> widths =
        sample.lines().collect(groupingBy(line -> split(line, PHRASE).size(), counting()));
    widths.keySet().removeIf(width -> width <= 1);
    int usual = widths.keySet().stream().max(Comparator.comparing(widths::get)).orElse(1);
    cellsBetweenGaps = singleSpacesJoin ? usual : 0;
  }

  void scan(Reader text, Predicate<Line> visitor) throws IOException {
    BufferedReader lines = new BufferedReader(text);
    long number = 1;
    for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
      List<String> cells = split(line, cellsBetweenGaps > 0 ? PHRASE : WORD);
      if (cells.size() < cellsBetweenGaps) {
        // A long number can fill its column and leave just one space before it.
        List<String> words = split(line, WORD);
        cells = words.size() == cellsBetweenGaps ? words : cells;
      }
      if (!visitor.test(new Line(number, cells))) {
        return;
      }
    }
  }

  private static List<String> split(String line, Pattern cell) {
    return cell.matcher(line)
        .results()
        .map(match -> Line.trim(match.group(match.start(1) < 0 ? 0 : 1)))
        .toList();
  }
}
