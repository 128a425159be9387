package org.cohortwatch.internal.base.config;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortwatch.estimator.lexis.Span;

/**
 * A declared change, such as a screening programme or new coding, that moves the rates of some ages
 * from some year on.
 *
 * @param strata a stratum's name, in which {@code *} stands for any text
 */
public record KnownChangeSetting(Span ages, int year, String strata) {

  private static final Pattern ENTRY =
      Pattern.compile("(\\S+)\\s+from\\s+(\\d{4})(?:\\s+in\\s+(.+))?");

  /** Tells whether the whole of a stratum's name matches. Case counts. */
  public boolean appliesTo(String stratum) {
    String[] parts = strata.split("\\*", -1);
    if (parts.length == 1) {
      return stratum.equals(strata);
    }
    if (!stratum.startsWith(parts[0])) {
      return false;
    }
    int matched = parts[0].length();
    for (int i = 1; i < parts.length - 1; i++) {
      int found = stratum.indexOf(parts[i], matched);
      if (found < 0) {
        return false;
      }
      matched = found + parts[i].length();
    }
    return stratum.substring(matched).endsWith(parts[parts.length - 1]);
  }

  /**
   * Parses entries with semicolons between them. It fails as the parsers in {@link SettingParsers}
   * do.
   */
  static List<KnownChangeSetting> parseAll(String text) {
    List<KnownChangeSetting> changes = new ArrayList<>();
    String[] entries = text.split(";", -1);
    for (int i = 0; i < entries.length; i++) {
      try {
        if (!entries[i].isBlank()) {
          changes.add(parse(entries[i].strip()));
        }
      } catch (IllegalArgumentException invalid) {
        throw new IllegalArgumentException(
            "has a bad entry, number " + (i + 1) + ": " + invalid.getMessage(), invalid);
      }
    }
    return List.copyOf(changes);
  }

  private static KnownChangeSetting parse(String text) {
    Matcher entry = ENTRY.matcher(text);
    if (!entry.matches()) {
      throw new IllegalArgumentException(
          "it must read like '50:65 from 1988' or '50:65 from 1988 in Breast*'");
    }
    Span ages;
    try {
      ages = SettingParsers.ages(entry.group(1));
    } catch (IllegalArgumentException invalid) {
      throw new IllegalArgumentException("its ages " + invalid.getMessage(), invalid);
    }
    String strata = entry.group(3);
    return new KnownChangeSetting(
        ages, Integer.parseInt(entry.group(2)), strata == null ? "*" : strata);
  }
}
