package org.cohortwatch.harness.estimator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.cohortwatch.estimator.fit.Bootstrap;
import org.cohortwatch.estimator.fit.Criterion;
import org.cohortwatch.estimator.fit.Interval;
import org.cohortwatch.estimator.fit.People;
import org.cohortwatch.estimator.fit.Segment;
import org.cohortwatch.estimator.fit.Segmentation;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.Survival;
import org.cohortwatch.estimator.lexis.Axis;
import org.cohortwatch.estimator.lexis.Dimension;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Plane;
import org.cohortwatch.estimator.reference.Reference;
import org.cohortwatch.harness.rig.Figures;

/** Reproduces the papers. It takes a CSV file of the pbc times and statuses, and the replicates. */
public final class Papers {

  private static final String DEATH = "2";

  private Papers() {}

  public static void main(String[] args) throws IOException {
    pbc(patients(Path.of(args[0])));
    int replicates = Integer.parseInt(args[1]);
    ErrorTable.print(replicates);
    CoverageStudy.print(replicates);
  }

  /** The paper's cuts are the days 11, 21 and so on; a transplant censors. */
  private static People patients(Path file) throws IOException {
    double[] cuts =
        IntStream.rangeClosed(0, 480).mapToDouble(i -> i == 0 ? 0 : 10 * i + 1).toArray();
    People.Builder patients = People.on(Grid.empty(Plane.AGE, Axis.of(Dimension.AGE, cuts), null));
    List<String> lines = Files.readAllLines(file);
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      patients.add(0, 0, Double.parseDouble(cells[0]), cells[1].equals(DEATH));
    }
    return patients.build();
  }

  private static void pbc(People patients) {
    Segmenter segmenter = Reference.PBC.published();
    Segmentation fit = segmenter.fit(patients);
    Segmentation validated = segmenter.withCriterion(Criterion.CV).fit(patients);
    Survival curve =
        Bootstrap.of(segmenter)
            .withSamples(1000)
            .withExecutor(ForkJoinPool.commonPool())
            .run(patients)
            .survival(0);
    List<Segment> segments = fit.segments();
    Figures.header("pbc, " + patients.size() + " patients", "Published", "Here");
    Figures.row("Penalty by BIC", "1.23", fit.penalty());
    Figures.row("Cuts", "1", segments.size() - 1);
    Figures.row("First cut, day", "3050", fit.grid().columns().cut(segments.get(0).cellCount()));
    Figures.row("First rate, per 10,000 days", "1.89", 1e4 * segments.get(0).rate());
    Figures.row("Last rate", "3.84", 1e4 * segments.get(segments.size() - 1).rate());
    Figures.row("Penalty by cross-validation", "1.63", validated.penalty());
    Figures.row("Cuts by cross-validation", "0", validated.segmentCount() - 1);
    quantile(curve, "Median survival, days", 0.5, "3390", "0.43-0.56");
    quantile(curve, "First quartile, days", 0.25, "1501", "0.70-0.78");
  }

  private static void quantile(Survival curve, String name, double share, String day, String band) {
    double time = curve.quantile(share).estimate();
    Interval then = curve.survival(time);
    Figures.row(name, day, time);
    Figures.row(
        "Survival then, 95% interval",
        band, Figures.round(then.lower()) + "-" + Figures.round(then.upper()));
  }
}
