package org.cohortwatch.internal.serving.view;

import java.util.regex.Pattern;

/** Masks the messages of alerts and notices, which give their counts as "335 against 441". */
final class MaskedSentences {

  private static final Pattern COUNTS =
      Pattern.compile("(\\d+(?:,\\d{3})*(?:\\.\\d+)?) against \\d+(?:[,.]\\d+)*");

  private MaskedSentences() {}

  /** A message may quote other counts than its record holds, as when it explains a withdrawal. */
  static boolean quotesSmallCount(String message, Mask mask) {
    return COUNTS
        .matcher(message)
        .results()
        .anyMatch(counts -> mask.hides(Double.parseDouble(counts.group(1).replace(",", ""))));
  }

  static String withoutCounts(String message) {
    return COUNTS.matcher(message).replaceAll("counts masked");
  }
}
