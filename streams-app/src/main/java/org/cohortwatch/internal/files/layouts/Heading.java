package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.TimeLabel;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.labels.YearLabels;

/**
 * What the heading of a column says, such as {@code Males 1998} or {@code N0_4}. A part that it
 * does not have is empty.
 */
record Heading(String period, String age, String sex, String rest) {

  private static final Pattern WORD_BREAK =
      Pattern.compile(
          "[\\s_:|]+|,(?!\\d)|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})\\.?(?=\\d)|(?<=\\d)(?=\\p{L})");

  /** Numbers that are neither ages nor years. */
  private static final Pattern MEASURE = Pattern.compile("(?i)per[ _]?\\d[\\d ,.]*k?|\\d+ ?%");

  private static final int MOST_WORDS = 14;

  /**
   * Reads one row of a header. A number is an age or a year only if like headings have others, so
   * that {@code ICD10} stays as it is.
   *
   * @param shortYears whether 58-62 is a period, and not an age group
   */
  static List<Heading> row(List<String> cells, boolean shortYears) {
    List<Heading> alone = cells.stream().map(cell -> of(cell, shortYears)).toList();
    Map<String, Set<String>> ages = new HashMap<>();
    Map<String, Integer> years = new HashMap<>();
    for (Heading heading : alone) {
      years.merge(heading.rest, heading.period.isEmpty() ? 0 : 1, Integer::sum);
      if (!heading.age.isEmpty()) {
        ages.computeIfAbsent(heading.rest, key -> new HashSet<>()).add(heading.age);
      }
    }
    boolean sexes = hasBothSexes(alone.stream().map(Heading::sex).toList());
    List<Heading> row = new ArrayList<>();
    for (int i = 0; i < cells.size(); i++) {
      Heading one = alone.get(i);
      Set<String> like = ages.getOrDefault(one.rest, Set.of());
      boolean plainly = one.rest.isEmpty() || like.stream().anyMatch(age -> !age.matches("\\d+"));
      boolean holds =
          (one.age.isEmpty() || like.size() > (plainly ? 1 : 2))
              && (one.period.isEmpty()
                  || one.rest.isEmpty()
                  || Role.isAmount(one.rest)
                  || years.getOrDefault(one.rest, 0) > 1)
              && (one.sex.length() != 1 || sexes);
      row.add(holds ? one : new Heading("", "", "", cells.get(i)));
    }
    boolean byPeriod = row.stream().anyMatch(one -> !one.period.isEmpty());
    boolean byAge = row.stream().anyMatch(one -> !one.age.isEmpty());
    row.replaceAll(one -> one.completed(byPeriod, byAge, sexes));
    return row;
  }

  static boolean hasBothSexes(List<String> labels) {
    List<String> sexes = labels.stream().map(Words::fold).map(Markers::sexOf).toList();
    return sexes.contains("male") && sexes.contains("female");
  }

  boolean hasVariable() {
    return !(period + age + sex).isEmpty();
  }

  private static Heading of(String text, boolean shortYears) {
    if (TimeLabel.isYear(text) && (shortYears || !YearLabels.lacksCentury(text))) {
      return new Heading(text, "", "", "");
    }
    if (!text.matches(".*\\d{4}.*") && TimeLabel.isAge(text)) {
      return new Heading("", text, "", "");
    }
    Matcher measure = MEASURE.matcher(text);
    String kept = measure.find() ? measure.group() : "";
    List<String> words =
        words(
            text.replace(kept, "")
                .replaceAll("(?<!\\d)(\\d{1,3}(?=_\\d{1,3}(?!\\d))|\\d{4}(?=_\\d{4}))_", "$1-"));
    String period = take(words, run -> run.matches(".*\\d{4}.*") && TimeLabel.isYear(run));
    String age = take(words, run -> Words.hasDigit(run) && TimeLabel.isAge(run));
    String both = take(words, run -> run.contains(" ") && Markers.isOnlyTotal(Words.fold(run)));
    String sex =
        both.isEmpty() ? take(words, run -> !Markers.sexOf(Words.fold(run)).isEmpty()) : both;
    Heading heading = new Heading(period, age, sex, (String.join(" ", words) + " " + kept).strip());
    return heading.hasVariable() ? heading : new Heading("", "", "", text);
  }

  /** Reads a word such as Total or unknown as the label of the variables that a heading lacks. */
  private Heading completed(boolean byPeriod, boolean byAge, boolean bySex) {
    boolean[] lacks = {
      byPeriod && period.isEmpty(), byAge && age.isEmpty(), bySex && sex.isEmpty()
    };
    List<String> words = words(rest);
    String word = lacks[0] || lacks[1] || lacks[2] ? take(words, Heading::isTotalOrUnknown) : "";
    return word.isEmpty()
        ? this
        : new Heading(
            lacks[0] ? word : period,
            lacks[1] ? word : age,
            lacks[2] ? word : sex,
            String.join(" ", words));
  }

  private static boolean isTotalOrUnknown(String text) {
    return (Words.hasLetter(text) && Markers.isUnknown(Words.fold(text)))
        || Markers.isOnlyTotal(Words.fold(text))
        || text.matches("(?i)all (ages|years|persons)|persons|t");
  }

  private static List<String> words(String text) {
    return new ArrayList<>(WORD_BREAK.splitAsStream(text).filter(word -> !word.isEmpty()).toList());
  }

  /** Removes and returns the longest run of words that passes a test, without its brackets. */
  private static String take(List<String> words, Predicate<String> test) {
    for (int length = words.size() > MOST_WORDS ? 0 : words.size(); length > 0; length--) {
      for (int from = 0; from + length <= words.size(); from++) {
        String run =
            String.join(" ", words.subList(from, from + length)).replaceFirst("^\\((.*)\\)$", "$1");
        if (test.test(run)) {
          words.subList(from, from + length).clear();
          return run;
        }
      }
    }
    return "";
  }
}
