package org.cohortwatch.internal.serving.web;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.FindingType;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.Review;
import org.cohortwatch.avro.ReviewState;
import org.cohortwatch.internal.serving.view.AlertView;
import org.cohortwatch.internal.serving.view.Mask;
import org.cohortwatch.internal.serving.view.NoticeView;
import org.cohortwatch.internal.serving.web.TopicCatalogue.Place;
import org.jspecify.annotations.Nullable;

/**
 * A stratum's alerts and notices, with their reviews. A review is matched with its finding when it
 * is asked for, so the order in which the topics are read does not matter.
 */
final class Findings {

  /**
   * A review as it is shown.
   *
   * @param id the finding that it belongs to now; null if a reset has left it without one
   * @param reviewedId the id that the finding had then
   * @param beforeReset whether it was made of a finding that a reset has since removed
   */
  record ReviewView(
      @Nullable String id,
      String reviewedId,
      String stratum,
      FindingType type,
      double spanFrom,
      double spanTo,
      @Nullable Integer sinceYear,
      int throughYear,
      ReviewState state,
      String note,
      String reviewer,
      Instant reviewedAt,
      boolean beforeReset) {}

  /**
   * Where a finding stands with its reviewers.
   *
   * @param changedAt when its last material event was published
   * @param changedWithYear the last year of data in that event
   * @param reviewed whether it has a review, and no material event after that
   * @param review its last review, in force or not
   */
  record InboxItem(
      String id,
      String stratum,
      FindingType type,
      Instant raisedAt,
      Instant changedAt,
      int changedWithYear,
      boolean reviewed,
      @Nullable ReviewView review) {}

  final Map<String, AlertView> alerts = new HashMap<>();
  final Map<String, NoticeView> notices = new HashMap<>();
  private final Map<String, Finding> findings = new TreeMap<>();

  /** A stratum's reviews share a partition, so every instance has them in the same order. */
  private final Map<Place, Review> reviews =
      new TreeMap<>(Comparator.comparingInt(Place::partition).thenComparingLong(Place::offset));

  void accept(String id, Alert alert, Mask mask) {
    alerts.compute(id, (key, before) -> AlertView.after(before, alert, mask));
    findings.compute(id, (key, before) -> Finding.after(before, alert));
  }

  void accept(String id, Notice notice, Mask mask) {
    notices.compute(id, (key, before) -> NoticeView.after(before, notice, mask));
    findings.compute(id, (key, before) -> Finding.after(before, notice));
  }

  /** Takes in a review, which may have been taken in before. */
  void accept(Place place, Review review) {
    reviews.put(place, review);
  }

  void remove(String id) {
    alerts.remove(id);
    notices.remove(id);
    findings.remove(id);
  }

  Optional<Finding> find(String id) {
    return Optional.ofNullable(findings.get(id));
  }

  /** Returns every review, oldest first. */
  List<ReviewView> reviews() {
    return reviews.values().stream().map(this::view).toList();
  }

  List<InboxItem> inbox() {
    Map<Finding, Review> last = new HashMap<>();
    reviews.values().forEach(review -> owner(review).ifPresent(owner -> last.put(owner, review)));
    List<InboxItem> items = new ArrayList<>();
    for (Finding finding : findings.values()) {
      Review review = last.get(finding);
      items.add(
          new InboxItem(
              finding.id(),
              finding.stratum(),
              finding.type(),
              finding.raisedAt(),
              finding.change().emittedAt(),
              finding.change().throughYear(),
              review != null && finding.isUnchangedSince(review),
              review == null ? null : view(review)));
    }
    return items;
  }

  ReviewView view(Review review) {
    Optional<Finding> owner = owner(review);
    return new ReviewView(
        owner.map(Finding::id).orElse(null),
        review.getFindingId(),
        review.getStratum(),
        review.getFindingType(),
        review.getSpanFrom(),
        review.getSpanTo(),
        review.getSinceYear(),
        review.getThroughYear(),
        review.getState(),
        review.getNote(),
        review.getReviewer(),
        review.getReviewedAt(),
        owner.filter(finding -> finding.isSubjectOf(review)).isEmpty());
  }

  /** Returns the finding that was reviewed, or after a reset the one that is the same effect. */
  private Optional<Finding> owner(Review review) {
    return find(review.getFindingId())
        .filter(finding -> finding.isSubjectOf(review))
        .or(
            () ->
                findings.values().stream()
                    .filter(finding -> finding.resembles(review))
                    .max(
                        Comparator.comparing(
                                (Finding finding) ->
                                    finding.latest().active() == review.getActive())
                            .thenComparingDouble(finding -> finding.overlap(review))));
  }
}
