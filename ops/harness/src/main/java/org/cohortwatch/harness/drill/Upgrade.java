package org.cohortwatch.harness.drill;

import java.util.List;
import org.cohortwatch.harness.rig.Instance;

/** The step from release 1.0, with its stored format 1, to this one while the inputs go on. */
final class Upgrade {

  /** The monitors are killed, so their successors find open transactions and old memberships. */
  static final Fault FROM_FORMAT_1 =
      Fault.restart("an upgrade from format 1, with doubled keys", Upgrade::strike);

  private static final int DOUBLED_KEYS = 3000;

  private Upgrade() {}

  private static void strike(Site site) {
    PeopleLoad people = site.load().people();
    people.addTwice(DOUBLED_KEYS);
    people.changeAnywhere(DOUBLED_KEYS, false);
    site.load().awaitWork();
    List<Instance> all = site.running();
    all.forEach(instance -> instance.process().kill());
    all.forEach(instance -> instance.process().start());
    // As the manual says, what 1.0 could not rank, or put in the next cell, is sent again.
    people.repeatAnywhere(DOUBLED_KEYS);
    people.repeatFollowUps();
  }
}
