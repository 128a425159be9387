package org.cohortwatch.harness.drill;

/**
 * Something that goes wrong.
 *
 * @param restart true if it ends by starting a monitor, whose recovery is held to the target
 */
record Fault(String name, boolean restart, Action action) {

  /** Returns at the moment from which the recovery is timed. */
  @FunctionalInterface
  interface Action {
    void strike(Site site) throws Exception;
  }

  static Fault restart(String name, Action action) {
    return new Fault(name, true, action);
  }

  static Fault other(String name, Action action) {
    return new Fault(name, false, action);
  }

  /** Fails the drill if something that must hold during a fault does not. */
  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalStateException(otherwise);
    }
  }
}
