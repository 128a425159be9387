package org.cohortwatch.internal.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.cohortwatch.avro.Trend;
import org.cohortwatch.internal.base.kafka.Topic;
import org.junit.jupiter.api.Test;

class TrendsTopicTest {

  private final ToyRegistry registry = ToyRegistry.quiet("toy");

  @Test
  void trendsFollowTheReleasesAndNotTheRefits() {
    try (Driver driver = new Driver(Map.of("maturity.enabled", "false"))) {
      assertThat(driver.send(registry.years(1990, 1999)).settle().all(Topic.TRENDS)).isEmpty();

      Published published = driver.send(registry.release(1997)).settle();
      Map<String, Trend> first = published.table(Topic.TRENDS);
      int sent = published.all(Topic.TRENDS).size();
      assertThat(first)
          .containsKeys("toy/net_drift", "toy/standardised_rate:europe-2013:1997.5")
          .doesNotContainKey("toy/crude_rate:1998.5");

      ToyRegistry.Cell corrected = new ToyRegistry.Cell(40, 1995, 300, 1e5);
      driver.send(registry.cases(corrected)).send(registry.years(2000, 2000)).settle();
      assertThat(published.all(Topic.TRENDS)).hasSize(sent);

      driver.send(Input.release("toy", 2000, null, null)).settle();
      assertThat(published.table(Topic.TRENDS)).containsKey("toy/crude_rate:2000.5");
      assertThat(published.table(Topic.TRENDS).get("toy/crude_rate:1995.5").getCases())
          .isEqualTo(first.get("toy/crude_rate:1995.5").getCases() + 100);
    }
  }
}
