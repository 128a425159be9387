package org.cohortwatch.internal.stream.topology.strata;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.cohortwatch.internal.base.config.Config;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RefitThrottleTest {

  private static final long NOW = 1_000_000;

  private static RefitThrottle afterARefit(double lag, long tookMillis) {
    RefitThrottle throttle = new RefitThrottle(Config.of(Map.of("refit.threads", "2")), () -> lag);
    throttle.changed(NOW);
    throttle.refitted(tookMillis, 1, NOW);
    return throttle;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 100_000, Double.NaN})
  void withoutAKnownBacklogTheWorkersAreKeptBusy(double lag) {
    assertThat(afterARefit(lag, 100).room(1, NOW)).isEqualTo(3);
  }

  @Test
  void duringABacklogOneRefitStartsAtATimeAfterARest() {
    RefitThrottle throttle = afterARefit(1e6, 100);

    assertThat(throttle.room(0, NOW + 899)).isZero();
    assertThat(throttle.room(0, NOW + 900)).isOne();
    assertThat(throttle.room(1, NOW + 900)).isZero();
  }

  @Test
  void noRestIsLongerThanTheInterval() {
    RefitThrottle throttle = afterARefit(1e6, 10_000);

    assertThat(throttle.room(0, NOW + 4999)).isZero();
    assertThat(throttle.room(0, NOW + 5000)).isOne();
  }

  @Test
  void restsAreCutShortSoThatEveryStratumHasItsTurnWithinAMinute() {
    RefitThrottle throttle = afterARefit(1e6, 100);

    throttle.refitted(100, 250, NOW);

    assertThat(throttle.room(0, NOW + 139)).isZero();
    assertThat(throttle.room(0, NOW + 140)).isOne();
  }

  @Test
  void aBacklogThatSendsNothingHereSlowsNothingHere() {
    RefitThrottle throttle = afterARefit(1e6, 100);

    assertThat(throttle.room(0, NOW + 29_999)).isOne();
    assertThat(throttle.room(0, NOW + 30_000)).isEqualTo(4);
  }
}
