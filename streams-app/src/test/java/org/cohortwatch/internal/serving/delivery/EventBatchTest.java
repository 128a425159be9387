package org.cohortwatch.internal.serving.delivery;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor.GroupSubscription;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor.Subscription;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.PartitionInfo;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.internal.base.config.Config;
import org.junit.jupiter.api.Test;

class EventBatchTest {

  private static final String URL = "http://localhost/never-called";
  private static final FindingEvent ALERT = FindingEvent.of(Events.alert("lung", 1));

  private final EventBatch digest = batch(Map.of("slack.url", URL));

  @Test
  void aDigestIsDueAfterAQuietMinuteWithNothingLeftToRead() {
    assertThat(digest.isDue(ofSeconds(5000), () -> true)).isFalse();
    digest.offer(ALERT, ofSeconds(5000));
    digest.offer(ALERT, ofSeconds(5030));

    assertThat(digest.isDue(ofSeconds(5089), () -> true)).isFalse();
    assertThat(digest.isDue(ofSeconds(5090), () -> false)).isFalse();
    assertThat(digest.isDue(ofSeconds(5090), () -> true)).isTrue();
  }

  @Test
  void aSteadyTrickleHoldsADigestForAQuarterOfAnHourAtMost() {
    for (int second = 100; second < 1000; second += 30) {
      digest.offer(ALERT, ofSeconds(second));
    }

    assertThat(digest.isDue(ofSeconds(999), () -> true)).isFalse();
    assertThat(digest.isDue(ofSeconds(1000), () -> false)).isTrue();
  }

  @Test
  void theSwitchesDecideWhatIsTold() {
    assertThat(told(Map.of("webhook.url", URL))).containsExactly("lung/a1", "old/a1");
    assertThat(
            told(
                Map.of("webhook.url", URL, "webhook.notices", "true", "webhook.baseline", "false")))
        .containsExactly("lung/a1", "lung/n1");
    assertThat(told(Map.of("teams.url", URL))).containsExactly("lung/a1", "old/a1", "lung/n1");
    assertThat(
            told(Map.of("teams.url", URL, "digest.notices", "false", "digest.baseline", "false")))
        .containsExactly("lung/a1");
  }

  @Test
  void oneInstanceGathersAllPartitions() {
    List<PartitionInfo> partitions =
        List.of(
            new PartitionInfo("alerts", 0, null, null, null),
            new PartitionInfo("alerts", 1, null, null, null),
            new PartitionInfo("notices", 0, null, null, null));
    Subscription both = new Subscription(List.of("alerts", "notices"));

    var assignments =
        new SoleReaderAssignor()
            .assign(
                new Cluster("", List.of(), partitions, Set.of(), Set.of()),
                new GroupSubscription(Map.of("a", both, "b", both)))
            .groupAssignment();

    assertThat(assignments.values())
        .extracting(it -> it.partitions().size())
        .containsExactlyInAnyOrder(3, 0);
  }

  private static List<String> told(Map<String, String> settings) {
    Alert refreshed = Events.alert("refreshed", 2);
    refreshed.setMaterial(false);
    EventBatch batch = batch(settings);
    List.of(
            ALERT,
            FindingEvent.of(Events.baseline("old")),
            FindingEvent.of(Events.notice("lung")),
            FindingEvent.of(refreshed))
        .forEach(event -> batch.offer(event, ofSeconds(0)));
    return batch.events().stream().map(FindingEvent::id).toList();
  }

  private static EventBatch batch(Map<String, String> settings) {
    return new EventBatch(Destinations.of(Config.of(settings), URL, Clock.systemUTC()).get(0));
  }
}
