package org.cohortwatch.harness.stream;

import java.lang.management.ManagementFactory;
import java.time.Clock;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.Stores;
import org.cohortwatch.avro.CaseEvent;
import org.cohortwatch.estimator.fit.Segmenter;
import org.cohortwatch.estimator.fit.WarmStart;
import org.cohortwatch.estimator.internal.step.Closing;
import org.cohortwatch.estimator.lexis.Grid;
import org.cohortwatch.estimator.lexis.Row;
import org.cohortwatch.harness.rig.Figures;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.MemoryRegistry;
import org.cohortwatch.internal.stream.topology.cells.CellStore;
import org.cohortwatch.internal.stream.topology.cells.StratumHeader;
import org.cohortwatch.internal.stream.topology.changes.BlockAmount;
import org.cohortwatch.internal.stream.topology.changes.BlockMeasure;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.CohortLine;
import org.cohortwatch.internal.stream.topology.changes.FixedPoint;
import org.cohortwatch.internal.stream.topology.changes.InputPosition;
import org.cohortwatch.internal.stream.topology.refit.RefitJob;
import org.cohortwatch.internal.stream.topology.refit.RefitRunner;
import org.jspecify.annotations.Nullable;

/**
 * The processor time of the monitor's whole refit, from the stored cells to the encoded records and
 * state, over that of the bare warm fit of the same grid. The stratum is one of {@link DelayBench},
 * and gains cases before each refit. The two are timed in turn on one thread, and the means include
 * the audits.
 */
final class RefitBench {

  private static final String STRATUM = "demo";

  /** So many new cases that every refit searches both views. */
  private static final int MANY_CASES = 150;

  /** As many as a stratum of {@link DelayBench} gains between two refits. */
  private static final int FEW_CASES = 10;

  private record Seconds(double whole, double bare) {}

  private final Config config;
  private final int refits;
  private final DemoData demo = new DemoData();
  private final SplittableRandom random = new SplittableRandom(1);
  private final CellStore cells = new CellStore(Stores.inMemoryKeyValueStore("cells").get());
  private final StratumHeader stratum = cells.stratum(STRATUM);
  private final RefitRunner runner;
  private @Nullable WarmStart start;

  RefitBench(Map<String, String> settings, int refits) {
    this.config = Config.of(settings);
    this.refits = refits;
    this.runner = new RefitRunner(new Connection(config, new MemoryRegistry()), Clock.systemUTC());
  }

  void run(Figures figures) {
    System.err.printf("Refit: three runs of %d refits of the demo's size%n", refits);
    load();
    refit(Closing.through(demo.lastYear() - 1));
    start = Segmenter.defaults().fit(grid()).warmStart();
    time(MANY_CASES);
    Seconds busy = time(MANY_CASES);
    Seconds quiet = time(FEW_CASES);
    figures.add("refitOverWarmFit", busy.whole / busy.bare);
    figures.add("quietRefitOverWarmFit", quiet.whole / quiet.bare);
    figures.add("refitCpuSeconds", busy.whole / refits);
    figures.add("warmFitCpuSeconds", busy.bare / refits);
  }

  private Seconds time(int newCases) {
    double whole = 0;
    double bare = 0;
    for (int round = 0; round < refits; round++) {
      List<CohortLine> lines =
          Stream.generate(() -> line(demo.draw(STRATUM, random))).limit(newCases).toList();
      cells.addPeople(stratum, lines, 0);
      Grid grid = grid();
      double began = cpuSeconds();
      refit(null);
      double between = cpuSeconds();
      start = Segmenter.defaults().refit(grid, Objects.requireNonNull(start)).warmStart();
      whole += between - began;
      bare += cpuSeconds() - between;
      if (newCases == MANY_CASES) {
        // Taking them out again keeps the stratum at the demo's size.
        cells.addPeople(stratum, lines.stream().map(CohortLine::negated).toList(), 0);
      }
    }
    return new Seconds(whole, bare);
  }

  private void load() {
    for (Row row : demo.rows()) {
      BlockAmount amount =
          new BlockAmount(row.block(), Math.round(row.personYears() * FixedPoint.UNITS));
      Change.PutBlock put =
          new Change.PutBlock(
              BlockMeasure.PERSON_YEARS,
              row.block().toString(),
              amount,
              new InputPosition("exposures", 0, 0));
      cells.putBlock(stratum, put, 0);
    }
    for (int index = 0; index < demo.caseCount(); index++) {
      cells.addPeople(stratum, List.of(line(demo.event(STRATUM, index, random))), 0);
    }
  }

  private static CohortLine line(CaseEvent event) {
    LocalDate date = event.getEventDate();
    return CohortLine.of(event.getBirthDate(), date, date, true);
  }

  private void refit(@Nullable Closing closing) {
    RefitJob job =
        new RefitJob(
            STRATUM, stratum.revision(), cells.snapshot(stratum), 0, closing, null, Map.of());
    cells.saveAnalysis(stratum, runner.refit(job).analysis());
  }

  private Grid grid() {
    return Grid.of(cells.snapshot(stratum).cells().build(), config.fit().plane());
  }

  private static double cpuSeconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }
}
