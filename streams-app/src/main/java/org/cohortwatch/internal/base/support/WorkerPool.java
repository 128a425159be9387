package org.cohortwatch.internal.base.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;

/** The threads of one command. Closing interrupts whatever they still run. */
public final class WorkerPool implements Executor, AutoCloseable {

  /** Bounds, for each thread, the finished results that wait for an earlier one. */
  private static final int AHEAD = 4;

  private final int threads;
  private final ExecutorService pool;

  public WorkerPool(int threads) {
    this.threads = threads;
    this.pool = Executors.newFixedThreadPool(threads);
  }

  /** Works on the items in parallel, and hands the results to the calling thread in their order. */
  public <T, R> void inOrder(Iterable<T> items, Function<T, R> work, Consumer<R> receiver) {
    Deque<CompletableFuture<R>> ahead = new ArrayDeque<>();
    for (T item : items) {
      ahead.add(CompletableFuture.supplyAsync(() -> work.apply(item), pool));
      if (ahead.size() > AHEAD * threads) {
        receiver.accept(result(ahead.remove()));
      }
    }
    while (!ahead.isEmpty()) {
      receiver.accept(result(ahead.remove()));
    }
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(task);
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  private static <R> R result(CompletableFuture<R> future) {
    try {
      return future.join();
    } catch (CompletionException wrapped) {
      if (wrapped.getCause() instanceof OutOfMemoryError) {
        throw new Failure(
            "out of memory: use fewer threads, or give Java more, as in COHORTWATCH_JAVA_OPTS=-Xmx4g",
            wrapped);
      }
      throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
    }
  }
}
