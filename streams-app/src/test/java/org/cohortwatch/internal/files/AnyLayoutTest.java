package org.cohortwatch.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Source;
import org.junit.jupiter.api.Test;

/** One known table, written in random layouts, is read back as it was or is refused. */
class AnyLayoutTest {

  private static final int LAYOUTS = 300;

  private enum Variable {
    SEX,
    AGE,
    YEAR
  }

  @Test
  void givesTheTableBackOrARefusalAndNeverAnotherTable() {
    int read = 0;
    for (int seed = 0; seed < LAYOUTS; seed++) {
      Layout layout = new Layout(new Random(seed));
      String text = layout.text();
      Dataset data;
      try {
        data = DataReader.read(Source.bytes("input", text.getBytes(UTF_8)), "any");
      } catch (BadInput refusal) {
        continue;
      }
      assertThat(cells(data))
          .as("seed %d:%n%s%s", seed, text, data.account())
          .isEqualTo(layout.truth());
      read++;
    }
    assertThat(read).as("layouts that were read").isGreaterThan(LAYOUTS * 9 / 10);
  }

  private static Map<String, Double> cells(Dataset data) {
    Map<String, Double> cells = new TreeMap<>();
    data.tables()
        .forEach(
            (name, table) ->
                table
                    .rows()
                    .forEach(
                        row ->
                            cells.put(
                                name + " " + row.block().age() + " " + row.block().period(),
                                row.cases())));
    return cells;
  }

  /** Puts each variable down or across, and chooses how its labels are written. */
  private static final class Layout {

    private final Random random;
    private final Map<Variable, List<String>> labels = new EnumMap<>(Variable.class);
    private final int[][][] counts;
    private final int ageWidth;
    private final List<Variable> down;
    private final List<Variable> across;

    Layout(Random random) {
      this.random = random;
      counts = new int[2][2 + random.nextInt(4)][1 + random.nextInt(3)];
      // Small counts look like ages, and those near 2,000 like years.
      int least = pick(0, 0, 40, 1990);
      Stream.of(counts)
          .flatMap(Stream::of)
          .forEach(row -> Arrays.setAll(row, i -> least + random.nextInt(12)));
      ageWidth = pick(1, 5);
      String form =
          ageWidth == 1
              ? pick("%d", "%d years", "Y%d")
              : pick("%d-%d", "%d to %d years", "%d - %d", "Y%d-%d");
      labels.put(
          Variable.SEX,
          pick(List.of("Male", "Female"), List.of("men", "women"), List.of("Males", "Females")));
      labels.put(
          Variable.AGE,
          IntStream.range(0, counts[0].length)
              .mapToObj(i -> form.formatted(age(i), age(i) + 4))
              .toList());
      labels.put(
          Variable.YEAR,
          IntStream.range(0, counts[0][0].length).mapToObj(i -> "" + (2000 + i)).toList());
      List<Variable> order = new ArrayList<>(List.of(Variable.values()));
      Collections.shuffle(order, random);
      int cut = 1 + random.nextInt(3);
      down = order.subList(0, cut);
      across = order.subList(cut, 3);
    }

    private int age(int index) {
      return 40 + index * ageWidth;
    }

    Map<String, Double> truth() {
      Map<String, Double> cells = new TreeMap<>();
      for (Map<Variable, Integer> at : places(List.of(Variable.values()), Set.of())) {
        int age = age(at.get(Variable.AGE));
        int year = 2000 + at.get(Variable.YEAR);
        cells.put(
            "any, %s %s %s"
                .formatted(
                    label(at, Variable.SEX),
                    new Span(age, age + ageWidth),
                    new Span(year, year + 1)),
            (double) count(at));
      }
      return cells;
    }

    String text() {
      Set<Variable> totals =
          pick(
              Set.of(),
              Set.of(Variable.SEX),
              Set.of(Variable.AGE),
              Set.of(Variable.SEX, Variable.AGE));
      List<Map<Variable, Integer>> columns = places(across, totals);
      boolean sections = down.size() > 1 && random.nextInt(3) == 0;
      List<Variable> stubs = sections && random.nextBoolean() ? down.subList(1, down.size()) : down;
      boolean once = random.nextBoolean();
      List<List<String>> rows =
          new ArrayList<>(List.of(List.of(pick("Deaths", "Number of deaths by sex and age"))));
      rows.addAll(header(stubs, columns));
      Map<Variable, Integer> last = Map.of();
      for (Map<Variable, Integer> at : places(down, totals)) {
        Variable first = down.get(0);
        if (sections && !at.get(first).equals(last.get(first))) {
          rows.add(List.of(label(at, first)));
        }
        List<String> row = new ArrayList<>();
        boolean same = true;
        for (Variable variable : down) {
          same &= at.get(variable).equals(last.get(variable));
          if (stubs.contains(variable)) {
            row.add((sections && variable == first) || (once && same) ? "" : label(at, variable));
          }
        }
        for (Map<Variable, Integer> column : columns) {
          Map<Variable, Integer> cell = new HashMap<>(at);
          cell.putAll(column);
          row.add("" + count(cell));
        }
        rows.add(row);
        last = at;
      }
      rows.add(List.of(pick("", "Source: the registry")));
      String separator = pick(",", ";", "\t");
      return rows.stream()
          .map(row -> String.join(separator, row) + "\n")
          .collect(Collectors.joining());
    }

    private List<List<String>> header(List<Variable> stubs, List<Map<Variable, Integer>> columns) {
      boolean named = random.nextBoolean();
      boolean spanning = random.nextBoolean();
      String joint = pick(" ", "_");
      List<List<Variable>> levels =
          across.size() == 2 && random.nextBoolean()
              ? across.stream().map(List::of).toList()
              : List.of(across);
      List<List<String>> rows = new ArrayList<>();
      for (List<Variable> level : levels) {
        boolean lowest = rows.size() == levels.size() - 1;
        List<String> row =
            new ArrayList<>(
                stubs.stream().map(stub -> named && lowest ? stub.name() : "").toList());
        String before = "";
        for (Map<Variable, Integer> column : columns) {
          String text =
              level.isEmpty()
                  ? "Deaths"
                  : level.stream()
                      .map(variable -> label(column, variable))
                      .collect(Collectors.joining(joint));
          row.add(spanning && !lowest && text.equals(before) ? "" : text);
          before = text;
        }
        rows.add(row);
      }
      return rows;
    }

    /** Returns each combination of some variables' indices, in which -1 is the total. */
    private List<Map<Variable, Integer>> places(List<Variable> variables, Set<Variable> totals) {
      if (variables.isEmpty()) {
        return List.of(Map.of());
      }
      Variable first = variables.get(0);
      List<Map<Variable, Integer>> places = new ArrayList<>();
      for (int index = totals.contains(first) ? -1 : 0; index < labels.get(first).size(); index++) {
        for (Map<Variable, Integer> rest : places(variables.subList(1, variables.size()), totals)) {
          Map<Variable, Integer> place = new HashMap<>(rest);
          place.put(first, index);
          places.add(place);
        }
      }
      return places;
    }

    private String label(Map<Variable, Integer> at, Variable variable) {
      return at.get(variable) < 0 ? "Total" : labels.get(variable).get(at.get(variable));
    }

    private int count(Map<Variable, Integer> at) {
      return places(List.of(Variable.values()), Set.of()).stream()
          .filter(
              cell ->
                  at.keySet().stream()
                      .allMatch(key -> at.get(key) < 0 || at.get(key).equals(cell.get(key))))
          .mapToInt(
              cell ->
                  counts[cell.get(Variable.SEX)][cell.get(Variable.AGE)][cell.get(Variable.YEAR)])
          .sum();
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
      return choices[random.nextInt(choices.length)];
    }
  }
}
