package org.cohortwatch.estimator.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import org.apache.commons.rng.UniformRandomProvider;
import org.cohortwatch.estimator.internal.solver.Cancellation;
import org.cohortwatch.estimator.internal.solver.Lattice;
import org.cohortwatch.estimator.internal.solver.SeededRandom;
import org.cohortwatch.estimator.lexis.Grid;

/**
 * Segments many resamples of the data, and chooses the penalty again in each (Bouaziz and Nuel,
 * 2017). The result depends on the seed, and not on the threads. Immutable: each {@code with}
 * method returns a copy.
 */
public final class Bootstrap {

  private static final int MAX_SAMPLES = 100_000;

  private final Segmenter segmenter;
  private final int samples;
  private final long seed;
  private final Executor executor;

  private Bootstrap(Segmenter segmenter, int samples, long seed, Executor executor) {
    this.segmenter = Objects.requireNonNull(segmenter);
    this.samples = samples;
    this.seed = seed;
    this.executor = Objects.requireNonNull(executor);
  }

  /** Returns the bootstrap of 200 samples with the seed 1, which runs on the calling thread. */
  public static Bootstrap of(Segmenter segmenter) {
    return new Bootstrap(segmenter, 200, 1, Runnable::run);
  }

  /** Each sample keeps four bytes for each cell. */
  public Bootstrap withSamples(int samples) {
    if (samples < 1 || samples > MAX_SAMPLES) {
      throw new IllegalArgumentException(
          "a bootstrap has 1 to " + MAX_SAMPLES + " samples, not " + samples);
    }
    return new Bootstrap(segmenter, samples, seed, executor);
  }

  public Bootstrap withSeed(long seed) {
    return new Bootstrap(segmenter, samples, seed, executor);
  }

  /** Fits the samples on an executor. The calling thread takes those that it has not yet begun. */
  public Bootstrap withExecutor(Executor executor) {
    return new Bootstrap(segmenter, samples, seed, executor);
  }

  /**
   * Draws each cell's cases around the count that was seen: from a Poisson distribution, or from a
   * negative binomial one if the rates {@linkplain Segmentation#scatter scatter}.
   */
  public Ensemble run(Grid grid) {
    return run(new CountSample(grid));
  }

  /** Draws people with replacement. */
  public Ensemble run(People people) {
    return run(new PersonSample(people));
  }

  private Ensemble run(Sample data) {
    Lattice lattice = segmenter.lattice(data.grid());
    UniformRandomProvider seeds = SeededRandom.seeded(seed);
    List<FutureTask<Replicate>> tasks = new ArrayList<>();
    try {
      for (int i = 0; i < samples; i++) {
        Cancellation.check();
        long own = seeds.nextLong();
        tasks.add(new FutureTask<>(() -> replicate(data, lattice, SeededRandom.seeded(own))));
        executor.execute(tasks.get(i));
      }
      // Helping out keeps a caller that is itself on the executor from waiting for ever.
      tasks.forEach(FutureTask::run);
      return new Ensemble(data.grid(), tasks.stream().map(Bootstrap::await).toList());
    } finally {
      tasks.forEach(task -> task.cancel(true));
    }
  }

  private Replicate replicate(Sample data, Lattice lattice, UniformRandomProvider random) {
    Cancellation.check();
    Sample sample = data.resample(random, lattice.scatter());
    PenaltyWalk.Stop best =
        segmenter.searchOf(sample, lattice.with(sample.grid())).selectCold().best();
    return new Replicate(data.grid(), best.partition(), best.converged());
  }

  private static Replicate await(FutureTask<Replicate> task) {
    try {
      return task.get();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the bootstrap was interrupted");
    } catch (ExecutionException failed) {
      if (failed.getCause() instanceof Error error) {
        throw error;
      }
      throw failed.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(failed);
    }
  }
}
