package org.cohortwatch.harness.drill;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.cohortwatch.harness.rig.Child;
import org.cohortwatch.internal.testing.Wait;

/** The faults of what lies around the monitors: the brokers, the registry and the producers. */
final class ClusterFaults {

  static final Fault BROKER_RESTART =
      Fault.other(
          "a broker restarts",
          site -> {
            Child broker = site.servers().brokers().get(0);
            broker.stop();
            broker.start();
            awaitReplicas(site);
          });

  static final Fault BROKER_LOST =
      Fault.other("one of three brokers is lost", site -> coordinator(site).kill());

  static final Fault BROKERS_BACK =
      Fault.other("the lost broker returns", ClusterFaults::startBrokers);

  static final Fault ALL_BROKERS_KILLED =
      Fault.other(
          "kill -9 of every broker",
          site -> {
            site.servers().brokers().forEach(Child::kill);
            startBrokers(site);
          });

  static final Fault REGISTRY_OUTAGE =
      Fault.other("the registry is away when a new schema arrives", ClusterFaults::registryOutage);

  static final Fault FLOOD =
      Fault.other(
          "a flood of bad records",
          site -> {
            for (int sent = 0; sent < ClusterFaults.FLOOD_RECORDS; sent++) {
              site.load().people().sendBad();
            }
          });

  private static final int FLOOD_RECORDS = 50_000;

  /** Longer than a transaction may stay open. */
  private static final Duration OUTAGE = Duration.ofSeconds(21);

  private ClusterFaults() {}

  private static void registryOutage(Site site) {
    withoutRegistry(site, site.servers().registry()::kill, site.servers().registry()::start);
  }

  /** Sends records of a new schema during an outage, through which the refits must go on. */
  static void withoutRegistry(Site site, Runnable begin, Runnable end) {
    PeopleLoad people = site.load().people();
    int unseen = people.registerNewerSchema();
    // A monitor that has just started must first have met the usual schemas.
    site.load().awaitWork();
    begin.run();
    for (int sent = 0; sent < 100; sent++) {
      people.sendInSchema(unseen);
    }
    long start = System.nanoTime();
    while (Wait.secondsSince(start) < OUTAGE.toSeconds()) {
      site.load().awaitWork();
    }
    Fault.require(waitingRecords(site) > 0, "no record has waited for the registry");
    end.run();
    Wait.until("no record waits for the registry", () -> waitingRecords(site) == 0);
  }

  private static double waitingRecords(Site site) {
    return site.running().stream()
        .mapToDouble(one -> one.metrics().sum("cohortwatch_records_waiting"))
        .sum();
  }

  /** The broker that coordinates the monitors' group, whose loss costs most. */
  private static Child coordinator(Site site) throws ExecutionException, InterruptedException {
    String group = site.connection().config().instance().applicationId();
    Admin admin = site.connection().admin();
    return site.servers()
        .brokers()
        .get(
            Objects.requireNonNull(
                    admin.describeConsumerGroups(List.of(group)).all().get().get(group))
                .coordinator()
                .id());
  }

  private static void startBrokers(Site site) {
    site.servers().brokers().stream().filter(broker -> !broker.isAlive()).forEach(Child::start);
    awaitReplicas(site);
  }

  /** The next fault must find three copies of everything again. */
  private static void awaitReplicas(Site site) {
    Admin admin = site.connection().admin();
    Wait.until(
        "all replicas are in sync",
        () -> {
          try {
            return admin
                .describeTopics(admin.listTopics().names().get())
                .allTopicNames()
                .get()
                .values()
                .stream()
                .flatMap(topic -> topic.partitions().stream())
                .allMatch(partition -> partition.isr().size() == partition.replicas().size());
          } catch (ExecutionException unanswered) {
            return false;
          } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
          }
        });
  }
}
