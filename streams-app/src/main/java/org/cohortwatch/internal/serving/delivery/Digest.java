package org.cohortwatch.internal.serving.delivery;

import java.util.List;

/**
 * A message for people, before it is given a service's format. Its texts are plain, on one line
 * each, and short enough for every service.
 *
 * @param id the same for the same events
 * @param items the most pressing first
 * @param overviewUrl the page that lists all strata
 */
record Digest(String id, String title, List<Item> items, String overviewUrl) {

  /** One alert or notice, and the link to it. */
  record Item(String heading, String text, String url) {}

  List<Item> first(int count) {
    return items.subList(0, Math.min(count, items.size()));
  }

  /** Returns the words for the link to the overview, after so many items have been shown. */
  String overviewLabel(int shown) {
    int rest = items.size() - shown;
    return rest > 0 ? "See " + rest + " more in Cohortwatch" : "Open Cohortwatch";
  }
}
