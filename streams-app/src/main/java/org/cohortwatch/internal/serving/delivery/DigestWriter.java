package org.cohortwatch.internal.serving.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import java.net.URLEncoder;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.cohortwatch.internal.serving.delivery.FindingEvent.Change;

/** Words some events as one digest, with one item for each alert or notice. */
final class DigestWriter {

  /** Slack allows 150 characters in a header, and 3,000 in a section. */
  private static final int LONGEST_TITLE = 150;

  private static final int LONGEST_HEADING = 300;
  private static final int LONGEST_TEXT = 1000;

  /** A line of an e-mail has at most 998 characters. */
  private static final int LONGEST_URL = 900;

  /** An alert or notice as it now stands, and what has happened to it since the last digest. */
  private record Finding(FindingEvent last, Change change) {

    Finding then(Finding later) {
      boolean stillNew = change == Change.NEW_ALERT && later.change == Change.UPDATED_ALERT;
      return stillNew ? new Finding(later.last, change) : later;
    }

    /** News of a baseline finding is news like any other; only its discovery is not. */
    boolean isBaseline() {
      return last.baseline() && (change == Change.NEW_ALERT || change == Change.NEW_NOTICE);
    }

    String label() {
      return isBaseline() ? "Baseline finding" : change.label;
    }
  }

  private final String pageUrl;
  private final int maskBelow;

  DigestWriter(String pageUrl, int maskBelow) {
    this.pageUrl = pageUrl.replaceFirst("/*([?#].*)?$", "/");
    this.maskBelow = maskBelow;
  }

  Digest digest(List<FindingEvent> events) {
    Map<String, Finding> byId = new LinkedHashMap<>();
    events.forEach(it -> byId.merge(it.id(), new Finding(it, it.change()), Finding::then));
    List<Finding> findings =
        byId.values().stream()
            .sorted(
                Comparator.comparing(Finding::isBaseline)
                    .thenComparing(Finding::change)
                    .thenComparing(finding -> finding.last.id()))
            .toList();
    String ids = events.stream().map(FindingEvent::deliveryId).sorted().collect(joining());
    return new Digest(
        UUID.nameUUIDFromBytes(ids.getBytes(UTF_8)).toString(),
        line("Cohortwatch: " + summary(findings), LONGEST_TITLE),
        findings.stream().map(this::item).toList(),
        overviewUrl());
  }

  private static String summary(List<Finding> findings) {
    if (findings.size() == 1) {
      Finding only = findings.get(0);
      return only.label().toLowerCase(Locale.ROOT) + " in " + only.last.stratum();
    }
    Map<String, Long> counts =
        findings.stream().collect(groupingBy(Finding::label, LinkedHashMap::new, counting()));
    return counts.entrySet().stream()
        .map(it -> it.getValue() + " " + it.getKey() + (it.getValue() == 1 ? "" : "s"))
        .collect(joining(", "))
        .toLowerCase(Locale.ROOT);
  }

  private Digest.Item item(Finding finding) {
    FindingEvent event = finding.last;
    String heading =
        "%s: %s, with data through %s"
            .formatted(finding.label(), event.stratum(), event.throughYear());
    // The message states its count, and a chat channel has at least the page's readers.
    boolean masked = maskBelow > 1 && event.observed() > 0 && event.observed() < maskBelow;
    String text =
        masked
            ? "The figures are not shown, since they rest on fewer than " + maskBelow + " cases."
            : event.message();
    return new Digest.Item(line(heading, LONGEST_HEADING), line(text, LONGEST_TEXT), url(event));
  }

  private String url(FindingEvent event) {
    String url =
        "%s#stratum=%s&%s=%s"
            .formatted(pageUrl, encoded(event.stratum()), event.kind(), encoded(event.id()));
    return url.length() <= LONGEST_URL ? url : overviewUrl();
  }

  private String overviewUrl() {
    return pageUrl + "#all";
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20").replace("*", "%2A");
  }

  private static String line(String text, int longest) {
    String line = text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
    if (line.length() <= longest) {
      return line;
    }
    int end = Character.isLowSurrogate(line.charAt(longest - 1)) ? longest - 2 : longest - 1;
    return line.substring(0, end) + "…";
  }
}
