package org.cohortwatch.internal.commands.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.embedded.SharedCluster;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.commands.serve.Service;
import org.cohortwatch.internal.files.Folder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a cancer registry's usual two files to a running monitor's fits. */
class RegistryToMonitorTest {

  @Test
  void listedCasesAndAPopulationInFiveYearGroupsAreFittedAndThenCorrected(@TempDir Path path)
      throws InterruptedException {
    Folder folder = new Folder(path);
    StringBuilder population = new StringBuilder("sex,age,year,population\n");
    for (int year = 1999; year <= 2002; year++) {
      for (String ages : List.of("50-54", "55-59", "60+")) {
        population.append("Female,").append(ages).append(',').append(year).append(",1000\n");
      }
    }
    String listing =
        "sex,site,birth,diagnosis\nF,Breast,1948-05-05,2000-06-06\nF,Breast,1948-05-05,2000-06-06\nF,Ovary,1945-01-01,2002-12-12\n";
    String people = folder.file("population.csv", population.toString());
    Config config =
        SharedCluster.config(
            Map.of(
                "data.dir",
                path.resolve("monitor").toString(),
                "refit.interval",
                "200ms",
                "streams.commit.interval.ms",
                "100"));
    try (Service monitor = new Service(config)) {
      monitor.start();
      assertThat(monitor.awaitReady()).isTrue();
      Cluster cluster = new Cluster(monitor.connection(), folder);

      cluster.accept(listing + "F,Breast,1944-01-01,2001-03-03\n", people);
      awaitFits(cluster, 3);
      cluster.accept(listing, people);
      awaitFits(cluster, 2);

      assertThat(cluster.live(Topic.DEAD_LETTERS)).isEmpty();
    }
  }

  /** Two closed age groups in the three years of the listing hold 6,000 person-years. */
  private static void awaitFits(Cluster cluster, double breastCases) {
    await()
        .atMost(Duration.ofMinutes(2))
        .untilAsserted(
            () ->
                assertThat(cluster.live(Topic.FITS).values())
                    .extracting(
                        Fit::getStratum,
                        Fit::getCases,
                        Fit::getPersonYears,
                        Fit::getClosedThroughYear)
                    .containsExactly(
                        tuple("Female, Breast", breastCases, 6000.0, 2002),
                        tuple("Female, Ovary", 1.0, 6000.0, 2002)));
  }
}
