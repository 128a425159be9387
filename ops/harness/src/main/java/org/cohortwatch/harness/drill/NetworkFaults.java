package org.cohortwatch.harness.drill;

import java.time.Duration;
import java.util.List;
import org.cohortwatch.harness.rig.Instance;
import org.cohortwatch.harness.rig.Link;
import org.cohortwatch.harness.rig.Link.Cut;
import org.cohortwatch.internal.testing.Wait;

/** Network partitions between the monitors and their broker or registry. */
final class NetworkFaults {

  static final Fault BRIEF_CUT =
      Fault.other(
          "a monitor is cut off from Kafka for 5 s",
          site -> cutFor(Duration.ofSeconds(5), List.of(site.brokerLink(site.busiest()))));

  static final Fault ALL_CUT =
      Fault.other(
          "every monitor is cut off from Kafka for 25 s",
          site ->
              cutFor(
                  Duration.ofSeconds(25), site.running().stream().map(site::brokerLink).toList()));

  static final Fault KAFKA_BOTH_WAYS = ofKafka("a monitor is cut off from Kafka", Cut.BOTH);
  static final Fault KAFKA_REQUESTS =
      ofKafka("a monitor's requests to Kafka are lost", Cut.REQUESTS);
  static final Fault KAFKA_REPLIES = ofKafka("Kafka's replies to a monitor are lost", Cut.REPLIES);

  static final Fault REGISTRY_BOTH_WAYS = ofRegistry("the registry is cut off", Cut.BOTH);
  static final Fault REGISTRY_REQUESTS =
      ofRegistry("requests to the registry are lost", Cut.REQUESTS);
  static final Fault REGISTRY_REPLIES = ofRegistry("the registry's replies are lost", Cut.REPLIES);

  private NetworkFaults() {}

  private static void cutFor(Duration time, List<Link> links) {
    links.forEach(link -> link.cut(Cut.BOTH));
    Wait.pause(time);
    links.forEach(link -> link.cut(Cut.NOTHING));
  }

  /** It strikes within a transaction, and heals once the other monitor does all the work. */
  private static Fault ofKafka(String name, Cut cut) {
    return Fault.other(
        name,
        site -> {
          Instance instance = MonitorFaults.catchIn(Trap.PUBLISHING, site);
          site.brokerLink(instance).cut(cut);
          Trap.PUBLISHING.release(site.traps(), instance);
          site.load().awaitWork();
          site.brokerLink(instance).cut(Cut.NOTHING);
        });
  }

  private static Fault ofRegistry(String name, Cut cut) {
    return Fault.other(
        name,
        site ->
            ClusterFaults.withoutRegistry(
                site,
                () -> site.registryLink().cut(cut),
                () -> site.registryLink().cut(Cut.NOTHING)));
  }
}
