package org.cohortwatch.internal.serving.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.avro.YearEvidence;
import org.cohortwatch.estimator.fit.Penalties;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.fit.Smoothing;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.trends.Measure;
import org.cohortwatch.estimator.trends.TrendAnalysis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Solves for the masked counts as the best-informed reader could: with this code, and with every
 * other count known. The reader tries all values from 1 to 4, and keeps those that give the very
 * same answer, byte for byte. A count is safe if more than one of its values is left.
 */
class DisclosureTest {

  private static final Mask MASK = new Mask(5);
  private static final int AGES = 6;
  private static final int YEARS = 8;
  private static final double PERSON_YEARS = 1000;

  /** Returns the masked cells whose counts follow from the answer. */
  private static List<Integer> solved(
      double[] counts, int[] masked, Function<double[], Object> answer) {
    String seen = new String(Json.bytes(answer.apply(counts)), UTF_8);
    List<Set<Double>> possible = new ArrayList<>();
    Arrays.stream(masked).forEach(cell -> possible.add(new HashSet<>()));
    for (int code = 0; code < 1 << (2 * masked.length); code++) {
      double[] guess = counts.clone();
      for (int i = 0; i < masked.length; i++) {
        guess[masked[i]] = 1 + ((code >> (2 * i)) & 3);
      }
      if (seen.equals(new String(Json.bytes(answer.apply(guess)), UTF_8))) {
        IntStream.range(0, masked.length).forEach(i -> possible.get(i).add(guess[masked[i]]));
      }
    }
    return IntStream.range(0, masked.length)
        .filter(i -> possible.get(i).size() < 2)
        .mapToObj(i -> masked[i])
        .toList();
  }

  /** Some cells at random; with the first seeds they are all ones or all fours, the worst cases. */
  private static int[] makeSmall(double[] counts, int seed) {
    Random random = new Random(seed);
    int[] cells = random.ints(0, counts.length).distinct().limit(1 + seed % 3).toArray();
    for (int cell : cells) {
      counts[cell] = seed < 3 ? 1 : seed < 6 ? 4 : 1 + random.nextInt(4);
    }
    return cells;
  }

  private static double[] largeCounts(int seed) {
    return new Random(seed).ints(AGES * YEARS, 5, 40).asDoubleStream().toArray();
  }

  /** What the monitor publishes: a real ridge, and the expected cases of age and period. */
  private static Surface published(double[] cases, double penalty) {
    double[] personYears = new double[cases.length];
    Arrays.fill(personYears, PERSON_YEARS);
    Grid grid =
        Grid.of(
            Plane.AGE_PERIOD,
            Axis.regular(Dimension.AGE, 50, 1, AGES),
            Axis.regular(Dimension.PERIOD, 1949.5, 1, YEARS),
            cases,
            personYears);
    Smoothing ridge = Smoother.defaults().withPenalties(Penalties.of(penalty)).fit(grid);
    int[] segments = IntStream.range(0, cases.length).map(i -> i % AGES < 3 ? 1 : 2).toArray();
    Surface surface = Samples.surface(AGES, cases, segments);
    surface.setPlane("age-period");
    surface.setSmoothPenalty(penalty);
    surface.setSmoothRate(
        IntStream.range(0, cases.length).mapToObj(i -> (float) ridge.rate(i)).toList());
    double total = Arrays.stream(cases).sum();
    surface.setExpected(
        IntStream.range(0, cases.length)
            .mapToObj(i -> (float) (yearTotal(cases, i / AGES) * ageTotal(cases, i % AGES) / total))
            .toList());
    surface.setExcessSegment(Collections.nCopies(cases.length, 1));
    return surface;
  }

  private static double yearTotal(double[] values, int year) {
    return Arrays.stream(values, year * AGES, (year + 1) * AGES).sum();
  }

  private static double ageTotal(double[] values, int age) {
    return IntStream.range(0, YEARS).mapToDouble(year -> values[year * AGES + age]).sum();
  }

  private static SurfaceView surface(double[] cases, Mask mask) {
    return SurfaceView.of(List.of(published(cases, 10)), mask);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8})
  void noCountFollowsFromASurface(int seed) {
    double[] counts = largeCounts(seed);
    int[] masked = makeSmall(counts, seed);

    assertThat(solved(counts, masked, cases -> surface(cases, MASK))).isEmpty();
    assertThat(solved(counts, masked, cases -> surface(cases, Mask.NONE).cells().smoothRate()))
        .as("from the published smooth rates alone")
        .hasSameSizeAs(masked);
  }

  @Test
  void aYearsExpectedCasesLessItsShownCountsGiveTheSameForEveryMaskedCount() {
    double[] counts = largeCounts(1);
    IntStream.range(0, YEARS).forEach(year -> counts[year * AGES] = 1 + year % 4);

    for (Mask mask : List.of(Mask.NONE, MASK)) {
      double[] expected =
          surface(counts, mask).cells().expected().stream().mapToDouble(e -> e).toArray();
      for (int year = 0; year < YEARS; year++) {
        double small = counts[year * AGES];
        double guess = yearTotal(expected, year) - (yearTotal(counts, year) - small);
        assertThat(guess).isCloseTo(mask.isOn() ? 2.5 : small, withinPercentage(3));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 50})
  void theEstimatesOfCellsThatAreShownStayCloseToThePublishedOnes(double penalty) {
    double[] counts = largeCounts(2);
    makeSmall(counts, 8);
    Surface published = published(counts, penalty);

    SurfaceView.Columns shown = SurfaceView.of(List.of(published), MASK).cells();

    for (int i = 0; i < counts.length; i++) {
      assertThat(shown.expected().get(i) / published.getExpected().get(i)).isBetween(0.96, 1.04);
      if (counts[i] >= 5) {
        assertThat(shown.smoothRate().get(i) / published.getSmoothRate().get(i))
            .isBetween(0.85, 1.15);
      }
    }
  }

  private static TrendsView trends(double[] cases, Mask mask) {
    List<RateCell> cells = new ArrayList<>();
    for (int i = 0; i < cases.length; i++) {
      int age = 40 + 5 * (i % AGES);
      int year = 2000 + i / AGES;
      cells.add(new RateCell(age, age + 5, year, year + 1, cases[i], PERSON_YEARS + 17 * i));
    }
    return TrendsView.of("lung", cells, TrendAnalysis.defaults()::analyse, mask);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 7})
  void noCountFollowsFromTheTrends(int seed) {
    double[] counts = largeCounts(seed);
    int[] masked = makeSmall(counts, seed);

    assertThat(solved(counts, masked, cases -> trends(cases, MASK))).isEmpty();
  }

  @Test
  void countsOfOnePeriodFollowFromItsPublishedRatesButNotFromThoseShown() {
    double[] counts = largeCounts(1);
    counts[0] = 1;
    counts[1] = 3;
    int[] masked = {0, 1};
    Function<TrendsView, Object> ratesByYear =
        trends -> trends.figures().stream().filter(f -> f.is(Measure.STANDARDISED_RATE)).toList();

    assertThat(solved(counts, masked, cases -> ratesByYear.apply(trends(cases, Mask.NONE))))
        .hasSize(2);
    assertThat(solved(counts, masked, cases -> trends(cases, MASK))).isEmpty();
  }

  @Test
  void noCountFollowsFromAnAlertsTotalAndItsYears() {
    for (int seed = 0; seed < 30; seed++) {
      double[] counts = new Random(seed).ints(6, 6, 30).asDoubleStream().toArray();
      int[] masked = makeSmall(counts, seed);
      List<Double> shown =
          alert(counts).byYear().stream()
              .map(year -> year.observed() == null ? -1 : year.observed())
              .toList();
      // A larger count that is hidden too makes up the total, whatever the guess.
      int spare =
          IntStream.range(0, 6)
              .filter(i -> shown.get(i) < 0 && counts[i] >= 5)
              .findAny()
              .orElse(-1);
      double total = Arrays.stream(counts).sum();
      Function<double[], Object> answer =
          guess -> {
            double[] balanced = guess.clone();
            if (spare >= 0) {
              balanced[spare] += total - Arrays.stream(guess).sum();
            }
            return alert(balanced);
          };

      assertThat(solved(counts, masked, answer)).as("seed " + seed).isEmpty();
    }
  }

  @Test
  void anAlertsYearsAreLeftOutIfTheHiddenOnesCouldNotBeLess() {
    assertThat(alert(new double[] {1, 5, 30}).byYear()).isEmpty();
    assertThat(alert(new double[] {4, 4, 0}).byYear()).isEmpty();
  }

  private static AlertView alert(double[] years) {
    Alert alert = Samples.alert("lung", 1, AlertStatus.RAISED, Arrays.stream(years).sum());
    alert.setByYear(
        IntStream.range(0, years.length)
            .mapToObj(i -> new YearEvidence(1990 + i, years[i], 1.0))
            .toList());
    return AlertView.after(null, alert, MASK);
  }
}
