package org.cohortwatch.harness.stream;

import java.io.IOException;
import java.time.LocalDate;
import java.util.SplittableRandom;
import org.cohortwatch.avro.FollowUp;
import org.cohortwatch.harness.rig.Figures;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.testing.Records;

/** What a follow-up of 80 years costs, which crosses 160 triangles where a case lies in one. */
final class FollowUpBench {

  private static final String MONITOR = "monitor";
  private static final double WARM_UP = 0.3;

  private final BenchCluster cluster;
  private final int people;

  FollowUpBench(BenchCluster cluster, int people) {
    this.cluster = cluster;
    this.people = people;
  }

  void run(Figures figures) throws IOException {
    System.err.printf("Follow-ups: %,d of 80 years%n", people);
    SplittableRandom random = new SplittableRandom(1);
    for (int index = 0; index < people; index++) {
      LocalDate birth = LocalDate.of(1900, 1, 1).plusDays(random.nextInt(40 * 365));
      LocalDate exit = birth.plusYears(80).plusDays(random.nextInt(365));
      cluster
          .sender()
          .send(
              Topic.FOLLOW_UPS,
              Records.personKey(index),
              new FollowUp("lives", birth, null, exit, random.nextBoolean()));
    }
    cluster.sender().flush();
    BacklogProgress progress =
        BacklogProgress.follow(
            cluster.startMonitor(MONITOR).process(),
            () -> cluster.committed(MONITOR, Topic.FOLLOW_UPS),
            people,
            records -> {});
    figures.add("followUpsPerSecond", progress.rate(WARM_UP, 1));
    figures.add("ledgerBytesPerFollowUp", cluster.bytesOf(MONITOR + "-ledger") / (double) people);
  }
}
