package org.cohortwatch.internal.files.layouts;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.labels.Markers;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.Words;
import org.cohortwatch.internal.files.settings.FileMeasure;
import org.cohortwatch.internal.files.tally.Account;

/** Reads what stands above a header, and words that say what is counted and in which unit. */
final class Titles {

  private static final Pattern CASES =
      Pattern.compile("\\b(cases|deaths|registrations|incidences|fallzahlen)\\b");
  private static final Pattern PERSON_YEARS =
      Pattern.compile("\\b(population|person years|exposures?|bevolkerung)\\b");
  private static final Pattern PER =
      Pattern.compile("\\b(?:per|pour|por|je) ?(\\d[\\d ]*k?|(hundred )?thousand|million)");
  private static final Pattern THOUSANDS =
      Pattern.compile(
          "\\b(thousands?|ths|tausend|milliers|000s)\\b|(^|\\bin |[x×] ?|[(\\['’])(1[ ,.]?)?000s?\\b(?![ ,.]?\\d)");

  /** The title of the Human Mortality Database: the country, the subject and the second scale. */
  private static final Pattern HMD =
      Pattern.compile(
          "(?i)(.{1,100}?),? +(deaths|exposures?(?: to risk)?|population size) \\((period|cohort|lexis|abridged|\\d-year)[^)]*\\).*");

  private static final Pattern LABEL_ROW =
      Pattern.compile("(?i)(sex|gender|site|cause|geography|country|region|year)[:\n] ?(.+)");

  private Titles() {}

  /** Returns the labels that the rows above the header give to the whole table, by column. */
  static Map<String, String> labels(Header header) {
    Map<String, String> labels = new LinkedHashMap<>();
    Matcher hmd = HMD.matcher(header.titles());
    if (hmd.matches()) {
      return Map.of("country", hmd.group(1));
    }
    boolean stacked = header.below().stream().anyMatch(new Footnotes(header)::repeatsHeader);
    for (Line line : header.above()) {
      Matcher row = LABEL_ROW.matcher(String.join("\n", line.filled()));
      String text = row.matches() ? row.group(2) : line.filled().get(line.filled().size() - 1);
      String kind = RowLabels.kindOf(text);
      if (row.matches() && !Markers.isTotal(Words.fold(text))) {
        labels.put(kind.equals("period") ? kind : row.group(1), text);
      } else if (line.filled().size() == 1 && (stacked || !kind.equals("section"))) {
        labels.put(kind, text);
        labels.replace("section", text);
      }
    }
    return labels;
  }

  /** Tells whether the years are years of birth. */
  static boolean isByCohort(Header header) {
    Matcher hmd = HMD.matcher(header.titles());
    return hmd.matches()
        ? hmd.group(3).equalsIgnoreCase("cohort")
        : header.above().stream()
            .flatMap(line -> line.cells().stream())
            .anyMatch(cell -> Role.COHORT.rank(Role.keyOf(cell)) == 0);
  }

  static boolean isHmd(Header header) {
    return HMD.matcher(header.titles()).matches();
  }

  /** Returns the words that say what a whole table counts. */
  static String subject(Header header, FileMeasure stated, Account account) {
    Matcher hmd = HMD.matcher(header.titles());
    if (!hmd.matches()) {
      return header.titles() + " " + header.name(0) + " " + header.sheet().title();
    }
    if (hmd.group(2).equalsIgnoreCase("population size")) {
      throw account.refusal(
          "it counts people on 1 January, not their time at risk; use the Exposures file instead");
    }
    if (stated != FileMeasure.UNSTATED && stated != measure(hmd.group(2))) {
      throw account.refusal("its title says " + hmd.group(2) + "; swap --cases and --person-years");
    }
    return hmd.group(2);
  }

  static FileMeasure measure(String text) {
    boolean cases = CASES.matcher(Words.ofHeader(text)).find();
    if (cases == PERSON_YEARS.matcher(Words.ofHeader(text)).find()) {
      return FileMeasure.UNSTATED;
    }
    return cases ? FileMeasure.CASES : FileMeasure.PERSON_YEARS;
  }

  /** Returns 1,000 for a text such as "in thousands", a million likewise, and else 1. */
  static double unit(String text) {
    String folded = Words.fold(text).replace('_', ' ').replaceAll("\\bper \\S+( thousand)?", "");
    return THOUSANDS.matcher(folded).find() ? 1e3 : folded.matches(".*\\bmillions\\b.*") ? 1e6 : 1;
  }

  /** Returns the person-years that a rate is stated for, as in "per 100,000"; else NaN. */
  static double base(String text) {
    Matcher per = PER.matcher(Words.ofHeader(text));
    String words = per.find() ? per.group(1).replace("hundred", "100").replace(" ", "") : "";
    String digits =
        words
            .replaceFirst("^(?=[tm])", "1")
            .replaceAll("k|thousand", "000")
            .replace("million", "000000");
    return digits.matches("10{2,6}") ? Double.parseDouble(digits) : Double.NaN;
  }
}
