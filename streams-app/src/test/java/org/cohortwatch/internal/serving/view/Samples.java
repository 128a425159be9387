package org.cohortwatch.internal.serving.view;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cohortwatch.avro.AgePeriodChange;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertKind;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.Axis;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.CohortCurvePoint;
import org.cohortwatch.avro.CohortEvidence;
import org.cohortwatch.avro.Completeness;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FitStatus;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.NoticeKind;
import org.cohortwatch.avro.NoticeStatus;
import org.cohortwatch.avro.PathPoint;
import org.cohortwatch.avro.ProvisionalSignal;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.avro.View;
import org.cohortwatch.avro.YearEvidence;
import org.cohortwatch.estimator.lexis.Table;

/** Small output records, with something in every list. */
public final class Samples {

  private static final Instant NOON = Instant.parse("2020-01-01T12:00:00Z");

  private Samples() {}

  public static Fit fit(String stratum, long number, int throughYear) {
    Fit fit = new Fit();
    fit.setStratum(stratum);
    fit.setFit(number);
    fit.setFittedAt(NOON);
    fit.setStatus(FitStatus.FITTED);
    fit.setPlane("age-cohort");
    fit.setCases(93);
    fit.setPersonYears(6000);
    fit.setThroughYear(throughYear);
    fit.setCompleteness(Completeness.CLOSED);
    fit.setCriterion("ebic");
    fit.setPath(List.of(new PathPoint(1.0, 2, 10.0)));
    fit.setAgePeriodChanges(List.of(new AgePeriodChange(50.0, 60.0, 1999, null, 1.2)));
    fit.setProvisionalSignals(List.of(new ProvisionalSignal(1950.0, 1951.0, null, 3.0, 0.5, 6.0)));
    return fit;
  }

  /** Three ages by two cohorts: segment 1 has 3 cases, and segment 2 has 90. */
  public static Surface surface(String stratum, long fit, int throughYear) {
    Surface surface = surface(3, new double[] {0, 1, 2, 20, 30, 40}, new int[] {1, 1, 1, 2, 2, 2});
    surface.setStratum(stratum);
    surface.setFit(fit);
    surface.setThroughYear(throughYear);
    surface.setSmoothRate(Collections.nCopies(6, 0.01f));
    surface.setExpected(Collections.nCopies(6, 15.5f));
    surface.setExcessSegment(Collections.nCopies(6, 1));
    return surface;
  }

  /** A surface with 1,000 person-years in each cell, and nothing optional but its segments. */
  public static Surface surface(int columns, double[] cases, int[] segments) {
    Surface surface = new Surface();
    surface.setStratum("all");
    surface.setPlane("age-cohort");
    surface.setColumnCuts(cuts(50, columns));
    surface.setRowCuts(cuts(1949.5, cases.length / columns));
    surface.setParts(1);
    surface.setCases(DoubleStream.of(cases).boxed().toList());
    surface.setPersonYears(Collections.nCopies(cases.length, 1000.0));
    surface.setSegment(IntStream.of(segments).boxed().toList());
    surface.setSmoothRate(List.of());
    surface.setExpected(List.of());
    surface.setExcessSegment(List.of());
    return surface;
  }

  /** Cuts a surface that has all its lists into parts of equal size. */
  public static List<Surface> inParts(Surface whole, int count) {
    int size = whole.getCases().size() / count;
    List<Surface> parts = new ArrayList<>();
    for (int from = 0; parts.size() < count; from += size) {
      parts.add(
          Surface.newBuilder(whole)
              .setPart(parts.size())
              .setParts(count)
              .setFirstCell(from)
              .setCases(whole.getCases().subList(from, from + size))
              .setPersonYears(whole.getPersonYears().subList(from, from + size))
              .setSmoothRate(whole.getSmoothRate().subList(from, from + size))
              .setExpected(whole.getExpected().subList(from, from + size))
              .setSegment(whole.getSegment().subList(from, from + size))
              .setExcessSegment(whole.getExcessSegment().subList(from, from + size))
              .build());
    }
    return parts;
  }

  /** The border between the two segments of {@link #surface(String, long, int)}. */
  public static ChangePoint changePoint(String stratum) {
    ChangePoint point = new ChangePoint();
    point.setId(stratum + "/c1");
    point.setStratum(stratum);
    point.setView(View.RATE);
    point.setAxis(Axis.COHORT);
    point.setAt(1950.5);
    point.setSegmentBefore(stratum + "/s1");
    point.setSegmentAfter(stratum + "/s2");
    point.setRateBefore(0.001);
    point.setRateAfter(0.03);
    point.setRatio(30.0);
    point.setRatioLower(10.0);
    point.setRatioUpper(150.0);
    point.setFirstFit(1L);
    return point;
  }

  public static Alert alert(String stratum, int sequence, AlertStatus status, double observed) {
    Alert alert = new Alert();
    alert.setId(stratum + "/a1");
    alert.setStratum(stratum);
    alert.setSequence(sequence);
    alert.setEmittedAt(NOON);
    alert.setStatus(status);
    alert.setKind(AlertKind.PEAK);
    alert.setMaterial(true);
    alert.setThroughYear(2001);
    alert.setAgePeriodRatio(observed / 0.6);
    alert.setCohortCurve(List.of(new CohortCurvePoint(1951.0, 1.5, 1.2, 1.9)));
    alert.setCohortFrom(1950.5);
    alert.setCohortTo(1951.5);
    alert.setObserved(observed);
    alert.setExpected(0.5);
    alert.setRateRatio(observed / 0.5);
    alert.setRecurrenceYears(1000);
    alert.setMessage(
        "They had more cases than their neighbours imply: " + (int) observed + " against 0.5.");
    alert.setByYear(List.of(new YearEvidence(2001, observed, 0.5)));
    alert.setByCohort(List.of(new CohortEvidence(1950.5, 1951.5, observed, 0.5)));
    alert.setChangePointIds(List.of(stratum + "/c1"));
    return alert;
  }

  public static Notice notice(String stratum, int sequence, NoticeStatus status, double observed) {
    return Notice.newBuilder()
        .setId(stratum + "/n1")
        .setStratum(stratum)
        .setSequence(sequence)
        .setFit(1)
        .setEmittedAt(NOON)
        .setStatus(status)
        .setKind(NoticeKind.SUDDEN)
        .setBaseline(false)
        .setThroughYear(2001)
        .setSinceYear(2000)
        .setAgeFrom(60)
        .setAgeTo(65)
        .setObserved(observed)
        .setExpected(0.5)
        .setRateRatio(observed / 0.5)
        .setLower(observed)
        .setUpper(4 * observed)
        .setMessage("Ages 60-64 have had more cases: " + (int) observed + " against 0.5.")
        .build();
  }

  /** Six five-year age groups in twelve years. Only the youngest has small counts. */
  public static List<RateCell> rateCells() {
    List<RateCell> cells = new ArrayList<>();
    for (int year = 1990; year < 2002; year++) {
      for (int age = 40; age < 70; age += 5) {
        double cases = age == 40 ? 1 + year % 7 : (age - 40) * 4 + (year * age) % 11;
        cells.add(new RateCell(age, age + 5, year, year + 1, cases, 100_000 + 37 * age + year));
      }
    }
    return cells;
  }

  public static Table table(List<RateCell> cells) {
    Table.Builder table = Table.builder();
    cells.forEach(cell -> table.add(cell.block(), cell.cases(), cell.personYears()));
    return table.build();
  }

  private static List<Double> cuts(double from, int cells) {
    return IntStream.rangeClosed(0, cells).mapToObj(i -> from + i).toList();
  }
}
