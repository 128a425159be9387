package org.cohortwatch.estimator.internal.track;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.junit.jupiter.api.Test;

class TrackedFitTest {

  /** The cases of one age in one year, in 100,000 person-years. */
  private interface Cases {
    double of(int age, int year);
  }

  private static final Cases AGE_STEP = (age, year) -> age < 45 ? 1000 : 3000;

  @Test
  void aStepInAgeIsAStraightBorderAlongTheCohorts() {
    Tracking first = follow(Tracking.initial(), 2010, AGE_STEP, 1).tracking();

    assertThat(first.changePoints())
        .singleElement()
        .extracting(
            TrackedChangePoint::course,
            TrackedChangePoint::rateBefore,
            TrackedChangePoint::rateAfter)
        .containsExactly(
            new BorderCourse(Dimension.AGE, 45, 0, Dimension.COHORT, 1955.5, 1964.5), 0.01, 0.03);
  }

  @Test
  void aChangePointHasItsRatioWithAnIntervalAndCountsTheFitsItHasLasted() {
    Tracking first = follow(Tracking.initial(), 2010, AGE_STEP, 4).tracking();

    TrackedChangePoint point = follow(first, 2011, AGE_STEP, 6).tracking().changePoints().get(0);

    assertThat(point.firstFit()).isEqualTo(4);
    assertThat(point.fitsLasted()).isEqualTo(3);
    assertThat(point.ratio()).isCloseTo(3, within(1e-12));
    // With so many cases it is the Wald interval, 3 exp(+-1.96 sqrt(1 / 55,000 + 1 / 165,000)).
    assertThat(point.size().lower()).isCloseTo(2.97119, within(1e-4));
    assertThat(point.size().upper()).isCloseTo(3.02909, within(1e-4));
  }

  @Test
  void aStepUpFromNoCasesHasNoRatioAndNoUpperEndButIsRanked() {
    Cases cases = (age, year) -> age < 43 ? 0 : age < 47 ? 1000 : 1200;

    List<TrackedChangePoint> points =
        follow(Tracking.initial(), 2010, cases, 1).tracking().changePoints();

    assertThat(points)
        .hasSize(2)
        .anySatisfy(point -> assertThat(point.ratio()).isCloseTo(1.2, within(1e-12)));
    TrackedChangePoint first =
        Collections.max(points, Comparator.comparingDouble(it -> it.size().importance()));
    assertThat(first.course().at()).isEqualTo(43);
    assertThat(first.ratio()).isNull();
    assertThat(first.size().upper()).isNull();
    assertThat(first.size().importance()).isFinite();
  }

  @Test
  void aStepBetweenCohortsRunsAlongTheAges() {
    Tracking first =
        follow(Tracking.initial(), 2010, (age, year) -> year - age < 1960 ? 3000 : 1000, 1)
            .tracking();

    assertThat(first.changePoints())
        .singleElement()
        .extracting(TrackedChangePoint::course, TrackedChangePoint::rateBefore)
        .containsExactly(
            new BorderCourse(Dimension.COHORT, 1959.5, 0, Dimension.AGE, 41, 50), 0.03);
  }

  @Test
  void aStaircaseOnTheAgeCohortPlaneIsAChangeOfPeriod() {
    TrackedChangePoint point =
        follow(Tracking.initial(), 2010, (age, year) -> year < 2005 ? 3000 : 1000, 1)
            .tracking()
            .changePoints()
            .get(0);

    assertThat(point.course().axis()).isEqualTo(Dimension.PERIOD);
    assertThat(point.course().at()).isEqualTo(2005);
    assertThat(point.rateBefore()).isEqualTo(0.03);
  }

  @Test
  void theSameFitAgainChangesNothing() {
    Tracking first = follow(Tracking.initial(), 2010, AGE_STEP, 1).tracking();

    assertThat(follow(first, 2010, AGE_STEP, 2).tracking()).isEqualTo(first);
  }

  @Test
  void numbersSurviveAGrowingGridAndAMovingBorder() {
    Tracking first = follow(Tracking.initial(), 2010, AGE_STEP, 1).tracking();

    Tracking second = follow(first, 2014, (age, year) -> age < 47 ? 1000 : 3000, 2).tracking();

    assertThat(ratesByNumber(second)).isEqualTo(ratesByNumber(first));
    assertThat(second.changePoints())
        .extracting(
            TrackedChangePoint::number, TrackedChangePoint::fit, point -> point.course().at())
        .containsExactly(tuple(1, 2L, 47.0));
  }

  @Test
  void theLargerPartOfASplitKeepsTheNumberAndNoNumberIsReused() {
    Cases split = (age, year) -> age < 41 ? 300 : AGE_STEP.of(age, year);
    Tracking first = follow(Tracking.initial(), 2010, AGE_STEP, 1).tracking();

    Tracking second = follow(first, 2010, split, 2).tracking();
    Tracking merged = follow(second, 2010, AGE_STEP, 3).tracking();
    Tracking again = follow(merged, 2010, split, 4).tracking();

    assertThat(ratesByNumber(second))
        .containsAllEntriesOf(ratesByNumber(first))
        .containsEntry(3, 0.003);
    assertThat(second.segments()).filteredOn(segment -> segment.fit() == 1).hasSize(1);
    assertThat(ratesByNumber(merged)).isEqualTo(ratesByNumber(first));
    assertThat(ratesByNumber(again)).containsEntry(4, 0.003);
    assertThat(again.changePoints())
        .extracting(TrackedChangePoint::number)
        .containsExactlyInAnyOrder(1, 3);
  }

  @Test
  void aBorderThatStaysInPlaceKeepsItsNumberWhenASegmentBesideItIsNew() {
    Tracking first = follow(Tracking.initial(), 2010, AGE_STEP, 1).tracking();

    Tracking second =
        follow(first, 2010, (age, year) -> age == 44 ? 300 : AGE_STEP.of(age, year), 2).tracking();

    assertThat(second.changePoints())
        .extracting(TrackedChangePoint::number, point -> point.course().at())
        .containsExactlyInAnyOrder(tuple(1, 45.0), tuple(2, 44.0));
  }

  @Test
  void theRectanglesCoverEachCellWithDataOnce() {
    TrackedFit fit = follow(Tracking.initial(), 2010, (age, year) -> year < 2005 ? 3000 : 1000, 1);
    Grid grid = fit.segmentation().grid();

    int[] painted = new int[grid.size()];
    for (TrackedSegment segment : fit.tracking().segments()) {
      segment
          .cells()
          .forEach(cells -> cells.forEachCell(grid, cell -> painted[cell] += segment.number()));
    }

    assertThat(painted).containsExactly(fit.segmentNumbers());
  }

  @Test
  void aStabilityIsAChangeOfItsOwnAndIsCarriedOn() {
    TrackedFit first = follow(Tracking.initial(), 2010, AGE_STEP, 1);

    Tracking measured =
        first.tracking().withStabilities(first.stabilities((one, other) -> 0.75), 2);

    assertThat(follow(measured, 2010, AGE_STEP, 3).tracking().changePoints())
        .extracting(TrackedChangePoint::stability, TrackedChangePoint::fit)
        .containsExactly(tuple(0.75, 2L));
  }

  private static Map<Integer, Double> ratesByNumber(Tracking tracking) {
    return tracking.segments().stream()
        .collect(toMap(TrackedSegment::number, TrackedSegment::rate));
  }

  private static TrackedFit follow(Tracking earlier, int endYear, Cases cases, long fit) {
    Table.Builder table = Table.builder();
    for (int year = 2000; year < endYear; year++) {
      for (int age = 40; age < 50; age++) {
        table.add(
            new Block(new Span(age, age + 1), new Span(year, year + 1), null),
            cases.of(age, year),
            1e5);
      }
    }
    return TrackedFit.after(
        earlier, Segmenter.defaults().fit(Grid.of(table.build(), Plane.AGE_COHORT)), fit);
  }
}
