package org.cohortwatch.harness.estimator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortwatch.estimator.fit.Criterion;
import org.cohortwatch.estimator.fit.People;
import org.cohortwatch.estimator.fit.Rates;
import org.cohortwatch.estimator.fit.Search;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.Smoother;
import org.cohortwatch.estimator.reference.Grids;
import org.cohortwatch.estimator.simulate.PaperDesign;
import org.cohortwatch.harness.rig.Figures;

/** Table 1 of Goepp et al. (2020): mean squared errors of the rate, over that of the MLE. */
final class ErrorTable {

  private static final int[] SIZES = {100, 400, 1000, 4000, 10_000};

  /** For each size: the adaptive ridge by AIC, BIC, EBIC and CV, and the ridge by CV. */
  private static final Map<PaperDesign, List<String>> PUBLISHED =
      Map.of(
          PaperDesign.SMOOTH,
          List.of(
              "1.016 0.988 0.011 0.011 0.002",
              "1.005 0.845 0.144 0.026 0.004",
              "0.946 0.628 0.024 0.020 0.006",
              "0.851 0.267 0.054 0.037 0.011",
              "0.634 0.144 0.113 0.057 0.024"),
          PaperDesign.BLOCKS,
          List.of(
              "1.004 1.001 0.003 0.003 0.002",
              "0.984 0.775 0.036 0.029 0.012",
              "0.829 0.408 0.092 0.085 0.024",
              "0.715 0.128 0.090 0.110 0.058",
              "0.720 0.083 0.065 0.081 0.107"));

  private ErrorTable() {}

  /** A few near-empty cells decide the means, so the medians over the replicates follow them. */
  static void print(int replicates) {
    for (PaperDesign design : List.of(PaperDesign.SMOOTH, PaperDesign.BLOCKS)) {
      String name = design.name().toLowerCase(Locale.ROOT);
      List<List<double[]>> bySize = new ArrayList<>();
      Figures.header(name + ", means", "AIC", "BIC", "EBIC", "CV", "Ridge, CV", "Default");
      for (int row = 0; row < SIZES.length; row++) {
        bySize.add(replicate(design, SIZES[row], replicates));
        String[] published = Objects.requireNonNull(PUBLISHED.get(design)).get(row).split(" ", -1);
        printRow(SIZES[row], bySize.get(row), ErrorTable::mean, published);
      }
      Figures.header(name + ", medians", "AIC", "BIC", "EBIC", "CV", "Ridge, CV", "Default");
      for (int row = 0; row < SIZES.length; row++) {
        printRow(SIZES[row], bySize.get(row), ErrorTable::median, new String[0]);
      }
    }
  }

  private static List<double[]> replicate(PaperDesign design, int size, int replicates) {
    return IntStream.range(0, replicates)
        .parallel()
        .mapToObj(seed -> errors(design, design.sample(size, seed)))
        .toList();
  }

  private static void printRow(
      int size, List<double[]> errors, ToDoubleFunction<double[]> summary, String[] published) {
    IntToDoubleFunction error =
        method ->
            summary.applyAsDouble(errors.stream().mapToDouble(each -> each[method]).toArray());
    List<Object> cells = new ArrayList<>(List.of(size));
    for (int column = 0; column + 1 < errors.get(0).length; column++) {
      double ratio = error.applyAsDouble(column + 1) / error.applyAsDouble(0);
      String here = String.format(Locale.ROOT, "%.4f", ratio);
      cells.add(column < published.length ? here + " (" + published[column] + ")" : here);
    }
    Figures.row(cells.toArray());
  }

  /** The MLE first, then the columns of the table. */
  private static double[] errors(PaperDesign design, People people) {
    Segmenter chained = Segmenter.defaults().withSearch(Search.CHAINED);
    IntToDoubleFunction truth = Grids.truth(design, people.grid());
    return Stream.of(
            Rates.observed(people.grid()),
            chained.withCriterion(Criterion.AIC).fit(people),
            chained.withCriterion(Criterion.BIC).fit(people),
            chained.withCriterion(Criterion.EBIC).fit(people),
            chained.withCriterion(Criterion.CV).fit(people),
            Smoother.defaults().withCriterion(Criterion.CV).fit(people),
            Segmenter.defaults().fit(people))
        .mapToDouble(fit -> squaredError(fit, truth))
        .toArray();
  }

  private static double squaredError(Rates fit, IntToDoubleFunction truth) {
    return Grids.withData(fit.grid())
        .mapToDouble(cell -> Math.pow(fit.rate(cell) - truth.applyAsDouble(cell), 2))
        .sum();
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
