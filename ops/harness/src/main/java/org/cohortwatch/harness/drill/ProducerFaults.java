package org.cohortwatch.harness.drill;

import org.cohortwatch.harness.rig.Instance;

/** Producers that place and encode the same keys differently. */
final class ProducerFaults {

  private static final int KEYS = 5000;

  static final Fault MIXED =
      Fault.other(
          "producers with mixed partitioners",
          site -> {
            for (int round = 0; round < 3; round++) {
              site.load().people().changeAnywhere(KEYS, false);
            }
          });

  static final Fault WRAPPED =
      Fault.other(
          "a producer of JSON keys and values",
          site -> site.load().people().changeAnywhere(KEYS, true));

  static final Fault KILL_IN_REROUTING =
      Fault.restart(
          "kill -9 while records are rerouted",
          site -> {
            Trap.REROUTING.set(site.traps());
            site.load().people().changeAnywhere(KEYS, false);
            Instance instance = Trap.REROUTING.awaitCatch(site.traps(), site.running());
            instance.process().kill();
            instance.process().start();
          });

  private ProducerFaults() {}
}
