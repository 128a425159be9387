package org.cohortwatch.internal.serving.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.avro.View;
import org.junit.jupiter.api.Test;

class SurfaceViewTest {

  private static final Mask MASK = new Mask(5);
  private static final double MASKED = Double.NaN;

  private static SurfaceView view(double[] cases, int[] segments, Mask mask) {
    return SurfaceView.of(List.of(Samples.surface(cases.length, cases, segments)), mask);
  }

  @Test
  void masksOneToFourAndShowsZeroAndFive() {
    SurfaceView view = view(new double[] {0, 1, 4, 4.5, 5}, new int[] {1, 1, 1, 1, 1}, MASK);

    assertThat(view.cells().cases()).containsExactly(0.0, MASKED, MASKED, MASKED, 5.0);
    assertThat(view.segments().get(0).cases()).isEqualTo(14.5);
  }

  @Test
  void showsEverythingWhenMaskingIsOff() {
    SurfaceView view = view(new double[] {0.5, 1}, new int[] {1, 2}, Mask.NONE);

    assertThat(view.cells().cases()).containsExactly(0.5, 1.0);
    assertThat(view.segments()).extracting(SegmentView::rate).containsExactly(0.0005, 0.001);
  }

  @Test
  void masksTheRateAndIntervalOfASmallSegment() {
    SurfaceView view = view(new double[] {1, 2, 50}, new int[] {1, 1, 2}, MASK);

    assertThat(view.segments().get(0))
        .isEqualTo(new SegmentView("all/s1", 1, 2, null, 2000, null, null, null, true));
  }

  @Test
  void aSegmentsOnlyMaskedCountHasAStandInThatIsTheSameForAll() {
    for (int count = 1; count < 5; count++) {
      SurfaceView view = view(new double[] {0, count, 9, 7, 6}, new int[] {1, 1, 1, 1, 2}, MASK);

      assertThat(view.segments()).extracting(SegmentView::cases).containsExactly(18.5, 6.0);
      assertThat(view.segments()).extracting(SegmentView::approximate).containsExactly(true, false);
    }
  }

  @Test
  void givesTheExactPoissonInterval() {
    SegmentView segment = view(new double[] {10}, new int[] {1}, MASK).segments().get(0);

    // Half the 2.5% and 97.5% points of chi-squared with 20 and 22 degrees of freedom.
    assertThat(segment.lower()).isCloseTo(9.591 / 2 / 1000, within(1e-6));
    assertThat(segment.upper()).isCloseTo(36.781 / 2 / 1000, within(1e-6));
  }

  @Test
  void scatterWidensTheIntervalToThatOfFewerCases() {
    Surface surface = Samples.surface(2, new double[] {10, 10}, new int[] {1, 1});
    surface.setScatter(Math.sqrt(0.1)); // The variance is then twice Poisson's.

    SegmentView segment = SurfaceView.of(List.of(surface), MASK).segments().get(0);

    assertThat(segment.lower()).isCloseTo(9.591 / 2 / 1000, within(1e-6));
    assertThat(segment.upper()).isCloseTo(36.781 / 2 / 1000, within(1e-6));
  }

  @Test
  void leavesOutCellsWithoutData() {
    Surface surface = Samples.surface(3, new double[] {7, 0, 9}, new int[] {1, 0, 1});
    surface.setPersonYears(List.of(10.0, 0.0, 20.0));

    SurfaceView.Columns cells = SurfaceView.of(List.of(surface), MASK).cells();

    assertThat(cells.index()).containsExactly(0, 2);
    assertThat(cells.personYears()).containsExactly(10.0, 20.0);
    assertThat(cells.smoothRate()).isEmpty();
  }

  @Test
  void joinsPartsInAnyOrder() {
    Surface whole = Samples.surface("lung", 1, 2002);
    List<Surface> parts = new ArrayList<>(Samples.inParts(whole, 3));
    Collections.reverse(parts);

    assertThat(SurfaceView.of(parts, MASK)).isEqualTo(SurfaceView.of(List.of(whole), MASK));
  }

  @Test
  void aChangePointShowsOnlyTheRatesThatTheSurfaceShows() {
    var points = List.of(Samples.changePoint("lung"));
    SurfaceView surface = SurfaceView.of(List.of(Samples.surface("lung", 1, 2002)), MASK);

    ChangePointView known = ChangePointView.of(points, 4, surface, MASK).get(0);

    assertThat(known).extracting("rateBefore", "ratio", "ratioLower").containsOnlyNulls();
    assertThat(known.rateAfter()).isEqualTo(0.03);
    assertThat(ChangePointView.of(points, 4, null, MASK).get(0).rateAfter()).isNull();
    assertThat(ChangePointView.of(points, 4, null, Mask.NONE).get(0))
        .extracting("rateBefore", "ratio", "fitsLasted")
        .containsExactly(0.001, 30.0, 4L);
  }

  @Test
  void changePointsAreRankedWithinTheirViewAndThoseOfRelease1ComeLast() {
    List<ChangePoint> points = new ArrayList<>();
    for (Double importance : Arrays.asList(2.0, null, 9.0, 5.0)) {
      ChangePoint point = Samples.changePoint("lung");
      point.setAt(points.size());
      point.setImportance(importance);
      point.setView(points.size() == 3 ? View.EXCESS : View.RATE);
      points.add(point);
    }

    assertThat(ChangePointView.of(points, 1, null, MASK))
        .extracting(ChangePointView::rank)
        .containsExactly(2, 3, 1, 1);
  }
}
