package org.cohortwatch.internal.stream.topology.refit;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Interrupts the thread that made it once a time is up, unless it has been closed by then. */
final class Deadline implements AutoCloseable {

  private final Thread thread = Thread.currentThread();
  private final CompletableFuture<Boolean> timer = new CompletableFuture<>();
  private boolean passed;
  private boolean closed;

  @SuppressWarnings("FutureReturnValueIgnored") // The callback cannot fail.
  Deadline(Duration time) {
    timer.completeOnTimeout(true, time.toMillis(), TimeUnit.MILLISECONDS).thenRun(this::interrupt);
  }

  synchronized boolean hasPassed() {
    return passed;
  }

  /** Takes its own interrupt back, so that the thread can go on to report. */
  @Override
  public synchronized void close() {
    closed = true;
    timer.complete(false);
    if (passed) {
      Thread.interrupted();
    }
  }

  private synchronized void interrupt() {
    if (!closed) {
      passed = true;
      thread.interrupt();
    }
  }
}
