package org.cohortwatch.internal.commands.cli;

/** Runs a clean-up when it is closed, or before that if the process is told to end. */
final class OnExit implements AutoCloseable {

  private final Runnable cleanUp;
  private final Thread hook = new Thread(this::cleanUpOnce, "cohortwatch-exit");
  private boolean done;

  OnExit(Runnable cleanUp) {
    this.cleanUp = cleanUp;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    cleanUpOnce();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyEnding) {
      // The hook has run, or will find nothing left to do.
    }
  }

  private synchronized void cleanUpOnce() {
    if (!done) {
      done = true;
      cleanUp.run();
    }
  }
}
