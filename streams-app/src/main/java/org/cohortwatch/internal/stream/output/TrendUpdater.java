package org.cohortwatch.internal.stream.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.cohortwatch.estimator.internal.numbers.Decimals.plain;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import org.cohortwatch.avro.Trend;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.trends.Measure;
import org.cohortwatch.estimator.trends.TrendAnalysis;
import org.cohortwatch.estimator.trends.Trends;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.kafka.Topic;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the trends topic in step with each stratum's closed years. Thread-safe. */
public final class TrendUpdater {

  /** The records to send, and the index to store in the same transaction. */
  public record Change(List<TopicUpdate> updates, TrendIndex index) {}

  private static final Logger LOG = LoggerFactory.getLogger(TrendUpdater.class);

  private final Config config;
  private final TrendAnalysis analysis;
  private final String settingsDigest;

  public TrendUpdater(Config config) {
    this.config = config;
    this.analysis = TrendRecords.analysis(config);
    this.settingsDigest = digest(analysis + ", ages " + config.fit().ages());
  }

  /**
   * Recomputes the trends if the closed data have changed and are vouched for, or if the rows in
   * the topic were not made with the present settings. Any other refit costs nothing.
   *
   * @param closedThroughYear null if no year is closed
   * @param vouchedFor true if a release or the maturity rule has just closed the table as it
   *     stands. Between such moments, a correction may have arrived only in part.
   */
  public Change update(
      String stratum,
      TrendIndex before,
      Table table,
      @Nullable Integer closedThroughYear,
      boolean vouchedFor) {
    boolean sameSettings = settingsDigest.equals(before.settingsDigest());
    if (closedThroughYear == null || (sameSettings && !vouchedFor)) {
      return new Change(List.of(), before);
    }
    Table closed = TrendRecords.closedPart(table, closedThroughYear, config);
    String tableDigest = digest(closed.toString());
    if (sameSettings && tableDigest.equals(before.tableDigest())) {
      return new Change(List.of(), before);
    }
    Map<String, Map<String, Trend>> rows =
        bySeriesAndPlace(TrendRecords.of(stratum, analyse(closed)));
    List<TopicUpdate> updates = tombstones(stratum, before, rows);
    Map<String, TrendIndex.Series> index = new TreeMap<>();
    rows.forEach(
        (name, byPlace) -> {
          TrendIndex.Series series =
              new TrendIndex.Series(digest(byPlace.toString()), List.copyOf(byPlace.keySet()));
          index.put(name, series);
          if (!series.equals(before.series().get(name))) {
            byPlace.forEach((place, row) -> updates.add(update(stratum, name, place, row)));
          }
        });
    return new Change(updates, new TrendIndex(settingsDigest, tableDigest, index));
  }

  /** A fault here must not keep the stratum's alerts from being published. */
  private Trends analyse(Table closed) {
    try {
      return analysis.analyse(closed);
    } catch (CancellationException cancelled) {
      throw cancelled;
    } catch (RuntimeException unforeseen) {
      LOG.error("The trends of a stratum failed", unforeseen);
      return new Trends(List.of(), List.of("There are no trends: they failed, as the log tells."));
    }
  }

  private static List<TopicUpdate> tombstones(
      String stratum, TrendIndex before, Map<String, Map<String, Trend>> rows) {
    List<TopicUpdate> tombstones = new ArrayList<>();
    before
        .series()
        .forEach(
            (name, series) ->
                series.places().stream()
                    .filter(place -> !rows.getOrDefault(name, Map.of()).containsKey(place))
                    .forEach(place -> tombstones.add(update(stratum, name, place, null))));
    return tombstones;
  }

  /** Each period's age-specific rates are a series, so that a new year leaves the others alone. */
  private static Map<String, Map<String, Trend>> bySeriesAndPlace(List<Trend> rows) {
    Map<String, Map<String, Trend>> series = new LinkedHashMap<>();
    for (Trend row : rows) {
      String name = row.getMeasure() + (row.getStandard() == null ? "" : ":" + row.getStandard());
      String place = row.getAt() == null ? "" : plain(row.getAt());
      if (row.getMeasure().equals(Measure.AGE_SPECIFIC_RATE.toString())) {
        name += ":" + place;
        place = plain(row.getAgeFrom());
      }
      Map<String, Trend> byPlace = series.computeIfAbsent(name, absent -> new LinkedHashMap<>());
      byPlace.put(row.getNote() == null ? place : Integer.toString(byPlace.size() + 1), row);
    }
    return series;
  }

  private static TopicUpdate update(
      String stratum, String series, String place, @Nullable Trend row) {
    String key = stratum + "/" + series + (place.isEmpty() ? "" : ":" + place);
    return new TopicUpdate(Topic.TRENDS, key, row);
  }

  private static String digest(String text) {
    return Long.toHexString(UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).getLeastSignificantBits());
  }
}
