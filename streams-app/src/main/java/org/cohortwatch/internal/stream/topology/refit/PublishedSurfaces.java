package org.cohortwatch.internal.stream.topology.refit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.estimator.internal.step.Refit;
import org.cohortwatch.estimator.internal.step.Step;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.output.StepRecords;
import org.cohortwatch.internal.stream.output.TopicUpdate;

/** A stratum's keys in the surfaces topic, which keeps the last fit of each year of data. */
final class PublishedSurfaces {

  private final String stratum;
  private final NavigableMap<Integer, Integer> partsByYear;

  PublishedSurfaces(String stratum, Map<Integer, Integer> partsByYear) {
    this.stratum = stratum;
    this.partsByYear = new TreeMap<>(partsByYear);
  }

  Map<Integer, Integer> partsByYear() {
    return partsByYear;
  }

  /**
   * Returns a step's surface, and tombstones for the parts and the later years that it outdates.
   */
  List<TopicUpdate> update(StepRecords stepRecords) {
    List<TopicUpdate> updates = new ArrayList<>();
    if (leavesSurface(stepRecords.step())) {
      return updates;
    }
    List<Surface> parts = stepRecords.surfaces();
    int year = parts.isEmpty() ? Integer.MIN_VALUE : parts.get(0).getThroughYear();
    Map<Integer, Integer> outdated = partsByYear.tailMap(year, true);
    outdated.forEach(
        (old, count) -> {
          for (int part = old == year ? parts.size() : 0; part < count; part++) {
            updates.add(new TopicUpdate(Topic.SURFACES, key(old, part), null));
          }
        });
    outdated.clear();
    for (Surface part : parts) {
      updates.add(new TopicUpdate(Topic.SURFACES, key(year, part.getPart()), part));
      partsByYear.put(year, parts.size());
    }
    return updates;
  }

  private static boolean leavesSurface(Step step) {
    return step.refit().status() == Refit.Status.FAILED
        || (step.before().views().rate().start() != null
            && Objects.equals(
                step.before().views().rate().start(), step.after().views().rate().start())
            && Objects.equals(step.before().closedThroughYear(), step.after().closedThroughYear()));
  }

  private String key(int year, int part) {
    return stratum + "/" + year + "/" + part;
  }
}
