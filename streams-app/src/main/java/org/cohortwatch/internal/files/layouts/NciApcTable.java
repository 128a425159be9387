package org.cohortwatch.internal.files.layouts;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.Sheet;
import org.cohortwatch.internal.files.labels.Words;

/**
 * Flattens the input of NCI's Age Period Cohort tool: a few settings, then a row for each age group
 * with a count and a population for each period.
 */
final class NciApcTable {

  private static final Pattern SETTING =
      Pattern.compile(
          "(?is)(title|description|start year|start age|interval \\(years\\)) ?:[ ,]*(.*)");
  private static final List<String> NEEDED = List.of("start age", "start year", "interval (years)");
  private static final List<String> NAMES =
      List.of("stratum", "age", "period", "cases", "person_years");

  private NciApcTable() {}

  static Optional<Flattening> of(Sheet sheet, List<Line> head) {
    Map<String, String> settings = new HashMap<>();
    long lastSetting = 0;
    for (Line line : head) {
      Matcher setting = SETTING.matcher(String.join(", ", line.filled()));
      if (setting.matches()) {
        settings.put(Words.fold(setting.group(1)), setting.group(2));
        lastSetting = line.number();
      } else if (settings.keySet().containsAll(NEEDED) && Header.looksLikeData(line)) {
        List<Integer> columns =
            IntStream.range(0, line.width() + line.width() % 2).boxed().toList();
        List<String> names =
            columns.stream().map(i -> i % 2 == 0 ? "count" : "population").toList();
        Header header = new Header(sheet, List.of(new Line(lastSetting, names)), 0, Map.of());
        int[] numbers = NEEDED.stream().mapToInt(name -> whole(sheet, name, settings)).toArray();
        String title = settings.getOrDefault("title", "");
        return Optional.of(
            Flattening.none(header)
                .then(
                    "input of NCI's Age Period Cohort tool",
                    NAMES,
                    columns,
                    () -> rows(title, numbers[0], numbers[1], numbers[2], columns.size() / 2)));
      }
    }
    return Optional.empty();
  }

  private static Function<Line, List<Line>> rows(
      String title, int age, int year, int width, int periods) {
    AtomicInteger count = new AtomicInteger();
    return line -> {
      String ages = group(age + count.getAndIncrement() * width, width);
      return IntStream.range(0, periods)
          .mapToObj(
              i ->
                  new Line(
                      line.number(),
                      List.of(
                          title,
                          ages,
                          group(year + i * width, width),
                          line.cell(2 * i),
                          line.cell(2 * i + 1)),
                      List.of(-1, -1, -1, 2 * i, 2 * i + 1)))
          .toList();
    };
  }

  private static String group(int from, int width) {
    return "[" + from + "," + (from + width) + ")";
  }

  private static int whole(Sheet sheet, String name, Map<String, String> settings) {
    String text = settings.getOrDefault(name, "").replaceFirst("[.,]0*$", "");
    if (!text.matches("\\d{1,4}")) {
      throw new BadInput(sheet.name() + ": the " + name + " must be a whole number");
    }
    return Integer.parseInt(text);
  }
}
