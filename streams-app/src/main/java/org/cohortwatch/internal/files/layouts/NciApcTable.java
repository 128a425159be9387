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
import org.cohortwatch.internal.files.decoding.RowSource;
import org.cohortwatch.internal.files.labels.Words;

/**
 * Flattens the input of NCI's Age Period Cohort tool: a few settings, then a row for each age group
 * with a count and a population for each period.
 */
record NciApcTable(String title, int age, int year, int width, int periods) {

  private static final String LAYOUT = "input of NCI's Age Period Cohort tool";
  private static final Pattern SETTING =
      Pattern.compile(
          "(?is)(title|description|start year|start age|interval \\(years\\)) ?:[ ,]*(.*)");
  private static final List<String> NEEDED = List.of("start age", "start year", "interval (years)");
  private static final List<String> NAMES =
      List.of("stratum", "age", "period", "cases", "person_years");

  static Optional<Flattening> of(RowSource sheet, List<Line> head) {
    Map<String, String> settings = new HashMap<>();
    long lastSetting = 0;
    for (Line line : head) {
      Matcher setting = SETTING.matcher(String.join(", ", line.filled()));
      if (setting.matches()) {
        settings.put(Words.fold(setting.group(1)), setting.group(2));
        lastSetting = line.number();
      } else if (settings.keySet().containsAll(NEEDED) && Header.looksLikeData(line)) {
        int[] numbers = NEEDED.stream().mapToInt(name -> whole(sheet, name, settings)).toArray();
        String title = settings.getOrDefault("title", "");
        var table =
            new NciApcTable(title, numbers[0], numbers[1], numbers[2], (line.width() + 1) / 2);
        return Optional.of(table.flatten(sheet, lastSetting));
      }
    }
    return Optional.empty();
  }

  private Flattening flatten(RowSource sheet, long lastSetting) {
    List<Integer> columns = IntStream.range(0, 2 * periods).boxed().toList();
    List<String> names = columns.stream().map(i -> i % 2 == 0 ? "count" : "population").toList();
    Header header = new Header(sheet, List.of(new Line(lastSetting, names)), 0, Map.of());
    return Flattening.none(header).then(LAYOUT, NAMES, columns, this::startPass);
  }

  private Function<Line, List<Line>> startPass() {
    AtomicInteger count = new AtomicInteger();
    return line -> {
      String ages = group(age, count.getAndIncrement());
      return IntStream.range(0, periods)
          .mapToObj(
              i -> line.unpivot(List.of(), List.of(title, ages, group(year, i)), 2 * i, 2 * i + 1))
          .toList();
    };
  }

  private String group(int start, int index) {
    return "[" + (start + index * width) + "," + (start + (index + 1) * width) + ")";
  }

  private static int whole(RowSource sheet, String name, Map<String, String> settings) {
    String text = settings.getOrDefault(name, "").replaceFirst("[.,]0*$", "");
    if (!text.matches("\\d{1,4}")) {
      throw new BadInput(sheet.name() + ": the " + name + " must be a whole number");
    }
    return Integer.parseInt(text);
  }
}
