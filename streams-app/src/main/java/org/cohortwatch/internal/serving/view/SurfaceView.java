package org.cohortwatch.internal.serving.view;

import static org.cohortwatch.internal.serving.view.Digits.DATA;
import static org.cohortwatch.internal.serving.view.Digits.ESTIMATE;

import java.math.MathContext;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cohortwatch.avro.Surface;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one fit, masked, with the totals of its segments. Every number in it is computed
 * from the counts that are shown and from {@linkplain Mask#withStandIns stand-ins} for the others.
 */
public record SurfaceView(
    String stratum,
    long fit,
    int throughYear,
    @Nullable Integer closedThroughYear,
    String plane,
    String excessModel,
    List<Double> rowCuts,
    List<Double> columnCuts,
    Columns cells,
    List<SegmentView> segments,
    List<SegmentView> excessSegments) {

  /**
   * One entry in each list for each cell with data. A list is empty if the fit has no such values,
   * and NaN, which is null in JSON, stands for a masked value.
   */
  public record Columns(
      List<Integer> index,
      List<Double> cases,
      List<Double> personYears,
      List<Double> smoothRate,
      List<Double> expected,
      List<Integer> segment,
      List<Integer> excessSegment) {}

  /** Joins all the parts of one fit's surface. */
  public static SurfaceView of(List<Surface> parts, Mask mask) {
    SurfaceCells cells = new SurfaceCells(parts);
    Surface head = cells.head;
    double[] standIns = mask.withStandIns(cells.cases, cells::pool);
    MaskedEstimates estimates = MaskedEstimates.of(cells, standIns, mask);
    double[] expected = estimates.expected().stream().mapToDouble(Double::doubleValue).toArray();
    String stratum = head.getStratum();
    return new SurfaceView(
        stratum,
        head.getFit(),
        head.getThroughYear(),
        head.getClosedThroughYear(),
        head.getPlane(),
        Objects.requireNonNullElse(head.getExcessModel(), "age-period"),
        List.copyOf(head.getRowCuts()),
        List.copyOf(head.getColumnCuts()),
        new Columns(
            IntStream.of(cells.index).boxed().toList(),
            rounded(DoubleStream.of(cells.cases).map(n -> mask.hides(n) ? Double.NaN : n), DATA),
            rounded(DoubleStream.of(cells.personYears), DATA),
            rounded(estimates.smoothRate().stream().mapToDouble(Double::doubleValue), ESTIMATE),
            rounded(DoubleStream.of(expected), ESTIMATE),
            IntStream.of(cells.segment).boxed().toList(),
            IntStream.of(cells.excessSegment).boxed().toList()),
        SegmentView.of(
            stratum + "/s",
            cells.segment,
            standIns,
            cells.personYears,
            scatter(head.getScatter(), cells, mask),
            mask),
        expected.length == 0
            ? List.of()
            : SegmentView.of(
                stratum + "/x",
                cells.excessSegment,
                standIns,
                expected,
                scatter(head.getExcessScatter(), cells, mask),
                mask));
  }

  private static double scatter(@Nullable Double published, SurfaceCells cells, Mask mask) {
    double scatter = Objects.requireNonNullElse(published, 0.0);
    return DoubleStream.of(cells.cases).anyMatch(mask::hides) ? Digits.coarse(scatter) : scatter;
  }

  /** Whether any cell's count is masked. */
  public boolean hasMaskedCells() {
    return cells.cases().contains(Double.NaN);
  }

  private static List<Double> rounded(DoubleStream values, MathContext digits) {
    return values.mapToObj(value -> Digits.rounded(value, digits)).toList();
  }
}
