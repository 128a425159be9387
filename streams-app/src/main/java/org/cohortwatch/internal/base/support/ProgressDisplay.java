package org.cohortwatch.internal.base.support;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * Shows how far a task has come, once it has proved to be slow. A terminal gets a bar that is wiped
 * at the end, and a log gets a line every ten seconds.
 */
public final class ProgressDisplay {

  public static final ProgressDisplay NONE = new ProgressDisplay(null, false);

  private static final int WIDTH = 79;
  private static final int TASK_WIDTH = 24;

  private final @Nullable PrintWriter err;
  private final boolean terminal;
  private @Nullable ProgressBar bar;
  private boolean started;
  private long startNanos;

  ProgressDisplay(@Nullable PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  public static ProgressDisplay on(PrintWriter err) {
    return new ProgressDisplay(err, errorsGoToTerminal());
  }

  /** Java 17 has a console only if standard output is not redirected, so Linux is asked too. */
  @SuppressWarnings("SystemConsoleNull") // On Java 22 to 24, the worst case is a bar in a log.
  private static boolean errorsGoToTerminal() {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts|tty).*");
    } catch (IOException notLinux) {
      return System.console() != null;
    }
  }

  public synchronized void advance(String task, long done, long total) {
    if (err == null) {
      return;
    }
    if (!started) {
      started = true;
      startNanos = System.nanoTime();
    }
    Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
    if (bar == null && elapsed.toMillis() >= (terminal ? 500 : 3000)) {
      bar = open(err, task, done, total, elapsed);
    }
    if (bar != null) {
      bar.stepTo(Math.min(done, total) * 100 / Math.max(total, 1));
    }
  }

  /** Ends the task; the next {@link #advance} starts another. */
  public synchronized void finish() {
    started = false;
    if (bar != null && err != null) {
      bar.close();
      bar = null;
      err.print(terminal ? "\r" + " ".repeat(WIDTH) + "\r" : "");
      err.flush();
    }
  }

  private ProgressBar open(PrintWriter out, String task, long done, long total, Duration elapsed) {
    return new ProgressBarBuilder()
        .setTaskName(task.substring(Math.max(0, task.length() - TASK_WIDTH)))
        .setInitialMax(100)
        .startsFrom(Math.min(done, total) * 100 / Math.max(total, 1), elapsed)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(terminal ? 250 : 10_000)
        .setConsumer(
            new DelegatingProgressBarConsumer(
                line -> {
                  out.print(terminal ? "\r" + line : line + System.lineSeparator());
                  out.flush();
                },
                WIDTH))
        .build();
  }
}
