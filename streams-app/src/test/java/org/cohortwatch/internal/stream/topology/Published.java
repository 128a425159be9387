package org.cohortwatch.internal.stream.topology;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Segment;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.output.TopicUpdate;

/** All that a consumer has read from the output topics. */
public final class Published {

  private final List<TopicUpdate> updates = new ArrayList<>();

  public void add(TopicUpdate update) {
    updates.add(update);
  }

  public List<TopicUpdate> updates() {
    return List.copyOf(updates);
  }

  /** Returns every value of a topic, in order. */
  public <T extends SpecificRecordBase> List<T> all(Topic<T> topic) {
    return of(topic)
        .map(update -> topic.type().cast(update.value()))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Returns a topic as compaction would leave it. */
  public <T extends SpecificRecordBase> Map<String, T> table(Topic<T> topic) {
    Map<String, T> table = new LinkedHashMap<>();
    of(topic)
        .forEach(
            update -> table.compute(update.key(), (key, old) -> topic.type().cast(update.value())));
    return table;
  }

  /** Returns a stratum's last fit, or null. */
  public Fit fit(String stratum) {
    return table(Topic.FITS).get(stratum);
  }

  public List<Segment> segments(Topic<Segment> topic, String stratum) {
    return table(topic).values().stream().filter(row -> row.getStratum().equals(stratum)).toList();
  }

  /** Applies the documented rule for holding one whole fit. */
  public boolean isWhole(Fit fit) {
    List<Segment> rate = segments(Topic.SEGMENTS, fit.getStratum());
    List<Segment> excess = segments(Topic.EXCESS_SEGMENTS, fit.getStratum());
    List<ChangePoint> points =
        table(Topic.CHANGE_POINTS).values().stream()
            .filter(row -> row.getStratum().equals(fit.getStratum()))
            .toList();
    long sum =
        Stream.concat(rate.stream(), excess.stream()).mapToLong(Segment::getFit).sum()
            + points.stream().mapToLong(ChangePoint::getFit).sum();
    return rate.size() == fit.getSegments()
        && excess.size() == fit.getExcessSegments()
        && points.size() == fit.getChangePoints()
        && sum == fit.getChecksum();
  }

  private Stream<TopicUpdate> of(Topic<?> topic) {
    return updates.stream().filter(update -> update.topic().equals(topic));
  }
}
