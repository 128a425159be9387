package org.cohortwatch.internal.files.labels;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What the header of a column without a {@link Role} says about its labels. The first kind whose
 * pattern is found in the header's words wins.
 */
public enum ColumnKind {
  /** The column named {@code stratum}, which is taken as it is. */
  STRATUM("^stratum$"),
  /** Computed from the counts: a rate, an interval, a percentage. */
  DERIVED(
      words(
          ColumnKind.RATE_WORDS
              + "|ci|[lu]c[il]|(ci|cl) ?\\d\\d|confidence|percent(age)?|pct|\\d*%|proportion|ratio|se|sd|rse"
              + "|std|stderr|standard|standardi[sz]ed|adjusted|expected|crude|smr|sir|variance"
              + "|^(lower|upper)( bound| limit)?( ?\\d+)?$")),
  /** Comments on a row. */
  REMARK(words("(foot)?notes?|remarks?|comments?|flags?|qf|bemerkung")),
  /** Divides the year. Such rows are always added up. */
  SEASON("^(mmwr )?(month|quarter|week)( of .*)?$"),
  /** Divides the people at risk, as sex does. */
  PEOPLE(
      words(
          "sex|gender|geschlecht|sexe|sexo|race|ethnicity|hispanic|origin|region|country|state|county"
              + "|province|district|municipality|area|location|geo|registry|urbanization|education"
              + "|deprivation")),
  /** Restates the age or the year, describes the release, or might be a remark. */
  INCIDENTAL(
      "\\b(ages?|years?|period|cohort|generation|date|time|timestamp|updated?|modified|extracted|downloaded|published|release|version|vintage|edition|dataflow)\\b"
          + "|^((obs |data |conf )?(status|source)|structure( id| name)?|action|section|heading( \\d)?|provisional|units?|row|index|x|unnamed \\d+|)$"),
  /** Divides the cases, as the site of a tumour does. */
  DISEASE(
      words(
          "sites?|cancer|tumou?r|topography|icd ?\\d*|cause|disease|diagnosis|stage|grade|histology"
              + "|morphology|subtype|behaviou?r")),
  OTHER("");

  private static final String RATE_WORDS =
      "(crude|adjusted|death)?rates?|per ?\\d+ ?k?|asr|asir|asmr|inzidenz|taux|tasa|mx|qx";
  private static final Pattern RATES = Pattern.compile(words(RATE_WORDS));
  private static final Pattern SEX =
      Pattern.compile("sex|gender|geschlecht|sexe|sexo|sex(assigned)?atbirth");
  private static final Pattern SITE =
      Pattern.compile("(primary|cancer|tumou?r)?site(recode.*)?|topography|cancer(type)?");

  private final Pattern pattern;

  ColumnKind(String pattern) {
    this.pattern = Pattern.compile(pattern);
  }

  private static String words(String alternatives) {
    return "(^| )(" + alternatives + ")( |$)";
  }

  public static ColumnKind of(String header) {
    String words = Words.ofHeader(header);
    return Stream.of(values())
        .filter(kind -> kind.pattern.matcher(words).find())
        .findFirst()
        .orElse(OTHER);
  }

  /** Tells whether a header or a title speaks of rates. */
  public static boolean isRate(String text) {
    return RATES.matcher(Words.ofHeader(text)).find();
  }

  static boolean isDerived(String header) {
    return DERIVED.pattern.matcher(Words.ofHeader(header)).find();
  }

  /** Returns the name by which a column is matched across files and options: gender is sex. */
  public static String keyOf(String header) {
    String key = Words.squeeze(header).replaceFirst("(?<=.)(name|label)$", "");
    if (SEX.matcher(key).matches()) {
      return "sex";
    }
    return SITE.matcher(key).matches() ? "site" : key;
  }
}
