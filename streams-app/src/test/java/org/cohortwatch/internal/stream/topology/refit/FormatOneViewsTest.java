package org.cohortwatch.internal.stream.topology.refit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.internal.step.Views;
import org.cohortwatch.estimator.internal.track.TrackedChangePoint;
import org.cohortwatch.estimator.internal.track.TrackedFit;
import org.cohortwatch.estimator.internal.track.Tracking;
import org.cohortwatch.estimator.lexis.Block;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.lexis.Span;
import org.cohortwatch.estimator.lexis.Table;
import org.junit.jupiter.api.Test;

/** The fixture is what release 1.0 stored of both views after its third fit of {@link #grid}. */
class FormatOneViewsTest {

  private static final ObjectMapper JSON = new ObjectMapper();

  private static Views stored() throws IOException {
    try (InputStream json = FormatOneViewsTest.class.getResourceAsStream("views-format-1.json")) {
      return JSON.readValue(json, Views.class);
    }
  }

  private static Grid grid() {
    Table.Builder table = Table.builder();
    for (int age = 40; age < 52; age++) {
      for (int year = 2000; year < 2012; year++) {
        double ratio = year - age >= 1958 && year - age < 1962 ? 1.5 : 1;
        double cases = (age < 46 ? 200 : 600) * ratio + (age == 40 && year == 2000 ? 2 : 0);
        table.add(new Block(new Span(age, age + 1), new Span(year, year + 1), null), cases, 1e5);
      }
    }
    return Grid.of(table.build(), Plane.AGE_COHORT);
  }

  @Test
  void whatFormatOneLacksIsFilledInAndSurvivesTheNextSave() throws IOException {
    Views views = stored();

    assertThat(views.rate().tracking().segments()).hasSize(6).allMatch(it -> it.dispersion() == 1);
    assertThat(views.excess().tracking().changePoints())
        .isNotEmpty()
        .allMatch(point -> point.fitsLasted() == 1 && point.size() == null);
    assertThat(JSON.readValue(JSON.writeValueAsBytes(views), Views.class)).isEqualTo(views);
  }

  @Test
  void theNextFitIsWarmKeepsEveryIdAndSizesTheSteps() throws IOException {
    Views.View rate = stored().rate();

    Segmentation fit = Segmenter.defaults().refit(grid(), rate.start());
    Tracking next = TrackedFit.after(rate.tracking(), fit, 4).tracking();

    assertThat(fit.warm()).isTrue();
    assertThat(next.segments()).isEqualTo(rate.tracking().segments());
    assertThat(next.changePoints())
        .allMatch(point -> point.size().importance() > 0 && point.fitsLasted() > 1)
        .extracting(TrackedChangePoint::number)
        .isEqualTo(
            rate.tracking().changePoints().stream().map(TrackedChangePoint::number).toList());
  }
}
