package org.cohortwatch.internal.serving.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.cohortwatch.avro.AlertStatus.RAISED;
import static org.cohortwatch.avro.AlertStatus.UPDATED;

import java.time.Instant;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.NoticeStatus;
import org.cohortwatch.avro.Review;
import org.cohortwatch.avro.ReviewState;
import org.cohortwatch.internal.serving.view.Mask;
import org.cohortwatch.internal.serving.view.Samples;
import org.cohortwatch.internal.serving.web.Findings.InboxItem;
import org.cohortwatch.internal.serving.web.TopicCatalogue.Place;
import org.junit.jupiter.api.Test;

/** Which finding a review belongs to, and for how long it holds. */
class FindingsTest {

  private static final Instant BEFORE_RESET = Instant.parse("2020-01-01T00:00:00Z");
  private static final Instant AFTER_RESET = Instant.parse("2021-01-01T00:00:00Z");
  private static final Place FIRST = new Place(0, 0);

  private final Findings findings = new Findings();

  private static Alert raised(String id, Instant at, double from, double to, double ratio) {
    Alert alert = Samples.alert("lung", 1, RAISED, 90);
    alert.setId(id);
    alert.setEmittedAt(at);
    alert.setCohortFrom(from);
    alert.setCohortTo(to);
    alert.setRateRatio(ratio);
    return alert;
  }

  private static Alert wartime() {
    return raised("lung/a1", BEFORE_RESET, 1940, 1946, 0.7);
  }

  private static Review reviewOf(Alert alert) {
    return Finding.after(null, alert).review(ReviewState.CONFIRMED, "", "On duty", BEFORE_RESET);
  }

  private void accept(Alert alert) {
    findings.accept(alert.getId(), alert, Mask.NONE);
  }

  private void update(int sequence, boolean material) {
    accept(
        Alert.newBuilder(wartime())
            .setSequence(sequence)
            .setStatus(UPDATED)
            .setMaterial(material)
            .setThroughYear(2000 + sequence)
            .build());
  }

  @Test
  void aRefreshLeavesAReviewInForceAndAMaterialUpdateDoesNot() {
    findings.accept(FIRST, reviewOf(wartime()));
    accept(wartime());

    update(2, false);
    assertThat(findings.inbox())
        .extracting(InboxItem::reviewed, InboxItem::changedWithYear)
        .containsExactly(tuple(true, 2001));

    update(3, true);
    update(4, false);
    assertThat(findings.inbox())
        .extracting(InboxItem::reviewed, InboxItem::changedWithYear)
        .containsExactly(tuple(false, 2003));
  }

  @Test
  void aNoticeIsUnreviewedAgainWhenItIsResolved() {
    findings.accept("lung/n1", Samples.notice("lung", 1, NoticeStatus.RAISED, 90), Mask.NONE);
    Finding notice = findings.find("lung/n1").orElseThrow();
    findings.accept(FIRST, notice.review(ReviewState.SEEN, "", "On duty", BEFORE_RESET));
    assertThat(findings.inbox().get(0).reviewed()).isTrue();

    findings.accept("lung/n1", Samples.notice("lung", 2, NoticeStatus.FADED, 90), Mask.NONE);

    assertThat(findings.inbox().get(0).reviewed()).isFalse();
  }

  @Test
  void afterAResetAReviewFollowsItsEffectAndNotItsId() {
    findings.accept(FIRST, reviewOf(wartime()));

    accept(raised("lung/a1", AFTER_RESET, 1960, 1966, 0.7));
    accept(raised("lung/a2", AFTER_RESET, 1940, 1946, 0.7));

    assertThat(findings.inbox())
        .extracting(InboxItem::id, InboxItem::reviewed, item -> item.review() != null)
        .containsExactly(tuple("lung/a1", false, false), tuple("lung/a2", true, true));
    assertThat(findings.reviews())
        .extracting("id", "reviewedId", "beforeReset")
        .containsExactly(tuple("lung/a2", "lung/a1", true));
  }

  @Test
  void afterAResetAnEffectThatHasMovedKeepsItsHistoryAndNeedsAnotherLook() {
    findings.accept(FIRST, reviewOf(wartime()));

    accept(raised("lung/a1", AFTER_RESET, 1941, 1947, 0.7));

    assertThat(findings.inbox().get(0).reviewed()).isFalse();
    assertThat(findings.inbox().get(0).review()).isNotNull();
  }

  @Test
  void aReviewWhoseEffectIsNotFoundAgainIsKeptAndBelongsToNothing() {
    findings.accept(FIRST, reviewOf(wartime()));

    accept(raised("lung/a1", AFTER_RESET, 1940, 1946, 1.4));

    assertThat(findings.inbox().get(0).review()).isNull();
    assertThat(findings.reviews()).singleElement().extracting("id").isNull();
  }

  @Test
  void aLaterAlertOnTheSameCohortsDoesNotInheritTheReviewOfOneThatIsStillThere() {
    accept(wartime());
    findings.accept(FIRST, reviewOf(wartime()));

    accept(raised("lung/a2", AFTER_RESET, 1940, 1946, 0.7));

    assertThat(findings.inbox()).extracting(InboxItem::reviewed).containsExactly(true, false);
  }
}
