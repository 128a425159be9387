package org.cohortwatch.internal.serving.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cohortwatch.estimator.internal.numbers.PoissonLimits;
import org.jspecify.annotations.Nullable;

/**
 * The totals of one segment of a surface. In an excess segment, {@code personYears} holds the
 * expected cases and {@code rate} is observed over expected, as in the topic.
 *
 * @param approximate whether the segment has masked cells, whose stand-ins are in its total
 */
public record SegmentView(
    String id,
    int number,
    int cellCount,
    @Nullable Double cases,
    double personYears,
    @Nullable Double rate,
    @Nullable Double lower,
    @Nullable Double upper,
    boolean approximate) {

  /** Sums the cells by segment, in the order of the segments' numbers. */
  static List<SegmentView> of(
      String idPrefix, int[] segment, double[] cases, double[] atRisk, double scatter, Mask mask) {
    Map<Integer, Sum> sums = new TreeMap<>();
    for (int i = 0; i < segment.length; i++) {
      if (segment[i] != 0) {
        sums.computeIfAbsent(segment[i], number -> new Sum())
            .add(cases[i], atRisk[i], mask.hides(cases[i]));
      }
    }
    List<SegmentView> views = new ArrayList<>();
    sums.forEach((number, sum) -> views.add(sum.view(idPrefix + number, number, scatter, mask)));
    return List.copyOf(views);
  }

  private static final class Sum {
    private int cells;
    private boolean approximate;
    private double cases;
    private double atRisk;
    private double squaredAtRisk;

    void add(double cellCases, double cellAtRisk, boolean standIn) {
      cells++;
      approximate |= standIn;
      cases += cellCases;
      atRisk += cellAtRisk;
      squaredAtRisk += cellAtRisk * cellAtRisk;
    }

    SegmentView view(String id, int number, double scatter, Mask mask) {
      cases = Digits.rounded(cases, Digits.DATA);
      if (mask.hides(cases) || atRisk <= 0) {
        return new SegmentView(id, number, cells, null, atRisk, null, null, null, approximate);
      }
      // Garwood's interval, of a count that scatter makes worth less by this factor.
      double dispersion = 1 + scatter * scatter * cases * squaredAtRisk / (atRisk * atRisk);
      double lower = dispersion * PoissonLimits.lower(cases / dispersion);
      double upper = dispersion * PoissonLimits.upper(cases / dispersion);
      return new SegmentView(
          id,
          number,
          cells,
          cases,
          atRisk,
          cases / atRisk,
          lower / atRisk,
          upper / atRisk,
          approximate);
    }
  }
}
