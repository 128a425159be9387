package org.cohortwatch.internal.serving.web;

import java.time.Clock;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.FitStatus;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.Review;
import org.cohortwatch.avro.Trend;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader.Entry;
import org.cohortwatch.internal.serving.view.AlertView;
import org.cohortwatch.internal.serving.view.FitView;
import org.cohortwatch.internal.serving.view.Mask;
import org.cohortwatch.internal.serving.view.MaskedAlertEvent;
import org.cohortwatch.internal.serving.view.MaskedNoticeEvent;
import org.cohortwatch.internal.serving.view.NoticeView;
import org.cohortwatch.internal.serving.view.RateCell;
import org.cohortwatch.internal.serving.view.StratumSummary;
import org.cohortwatch.internal.serving.web.Findings.InboxItem;
import org.cohortwatch.internal.serving.web.Findings.ReviewView;
import org.jspecify.annotations.Nullable;

/**
 * What the topics hold now. Of a surface it keeps only where the parts lie in Kafka: the surfaces
 * of 1,000 strata would not fit in memory. It is thread-safe.
 */
final class TopicCatalogue {

  static final List<Topic<?>> TOPICS =
      List.of(
          Topic.FITS,
          Topic.SURFACES,
          Topic.CHANGE_POINTS,
          Topic.ALERTS,
          Topic.NOTICES,
          Topic.TRENDS,
          Topic.REVIEWS,
          Topic.RELEASES,
          Topic.DEAD_LETTERS,
          Topic.UNDELIVERED);

  private static final Pattern SURFACE_KEY =
      Pattern.compile("(.*)/(-?\\d{1,9})/(\\d{1,9})", Pattern.DOTALL);

  /** Where a record lies in its topic. */
  record Place(int partition, long offset) {}

  /**
   * A stratum's latest fit.
   *
   * @param years the years of data that have a surface, ascending; the last is the latest fit's
   * @param revision changes whenever anything about the stratum does
   */
  record Head(FitView fit, List<Integer> years, String revision) {}

  private record Part(int year, int number) implements Comparable<Part> {
    @Override
    public int compareTo(Part other) {
      return year != other.year
          ? Integer.compare(year, other.year)
          : Integer.compare(number, other.number);
    }
  }

  private static final class Stratum {
    @Nullable FitView fit;
    final NavigableMap<Part, Place> parts = new TreeMap<>();
    final Map<String, ChangePoint> changePoints = new HashMap<>();
    final Findings findings = new Findings();
    final TrendTable trends = new TrendTable();
    long changedAt;
  }

  private final Mask mask;
  private final ActivityLog traffic;
  private final Map<String, Stratum> strata = new TreeMap<>();

  /** Tells this instance's revisions from those of another, or of itself before a restart. */
  private final String run = UUID.randomUUID().toString().substring(0, 8);

  private long changes;

  TopicCatalogue(Mask mask, Clock clock) {
    this.mask = mask;
    this.traffic = new ActivityLog(clock);
  }

  /** Takes in one record of {@link #TOPICS}. */
  synchronized void accept(Entry entry) {
    String key = entry.key();
    if (traffic.accept(entry)) {
      changes++;
    } else if (entry.value() instanceof Review review) {
      accept(new Place(entry.partition(), entry.offset()), review);
    } else if (key != null) {
      acceptKeyed(key, entry);
    }
  }

  /** Takes in a review, once however often it is given, and returns it as it is shown. */
  synchronized ReviewView accept(Place place, Review review) {
    Findings findings = change(review.getStratum()).findings;
    findings.accept(place, review);
    return findings.view(review);
  }

  private void acceptKeyed(String key, Entry entry) {
    if (entry.topic().equals(Topic.SURFACES)) {
      acceptSurface(key, entry);
    } else if (entry.value() instanceof Fit fit) {
      change(key).fit = FitView.of(fit, mask);
    } else if (entry.value() instanceof ChangePoint point) {
      change(stratumOf(key)).changePoints.put(key, point);
    } else if (entry.value() instanceof Alert alert) {
      change(stratumOf(key)).findings.accept(key, alert, mask);
    } else if (entry.value() instanceof Notice notice) {
      change(stratumOf(key)).findings.accept(key, notice, mask);
    } else if (entry.value() instanceof Trend row) {
      change(stratumOf(key)).trends.accept(placeOf(key), row);
    } else if (entry.isTombstone()) {
      remove(entry.topic(), key);
    }
  }

  private void remove(Topic<?> topic, String key) {
    if (topic.equals(Topic.FITS)) {
      change(key).fit = null;
    } else if (topic.equals(Topic.CHANGE_POINTS)) {
      change(stratumOf(key)).changePoints.remove(key);
    } else if (topic.equals(Topic.TRENDS)) {
      change(stratumOf(key)).trends.accept(placeOf(key), null);
    } else if (topic.equals(Topic.ALERTS) || topic.equals(Topic.NOTICES)) {
      change(stratumOf(key)).findings.remove(key);
    }
  }

  private void acceptSurface(String key, Entry entry) {
    Matcher fields = SURFACE_KEY.matcher(key);
    if (fields.matches()) {
      Part part = new Part(Integer.parseInt(fields.group(2)), Integer.parseInt(fields.group(3)));
      Map<Part, Place> parts = change(fields.group(1)).parts;
      if (entry.isTombstone()) {
        parts.remove(part);
      } else {
        parts.put(part, new Place(entry.partition(), entry.offset()));
      }
    }
  }

  private Stratum change(String name) {
    Stratum stratum = strata.computeIfAbsent(name, absent -> new Stratum());
    stratum.changedAt = ++changes;
    return stratum;
  }

  /** An id is the stratum's name, which may hold slashes, then a slash and a number. */
  private static String stratumOf(String id) {
    return id.substring(0, Math.max(0, id.lastIndexOf('/')));
  }

  private static String placeOf(String key) {
    return key.substring(key.lastIndexOf('/') + 1);
  }

  synchronized String revision() {
    return run + "-" + changes;
  }

  synchronized List<StratumSummary> summaries() {
    return strata.values().stream()
        .map(stratum -> stratum.fit)
        .filter(Objects::nonNull)
        .map(FitView::summary)
        .toList();
  }

  synchronized Optional<Head> head(String name) {
    Stratum stratum = strata.get(name);
    if (stratum == null || stratum.fit == null) {
      return Optional.empty();
    }
    int last = lastYearToShow(stratum.fit.summary());
    List<Integer> years =
        stratum.parts.keySet().stream()
            .filter(part -> part.number() == 0 && part.year() <= last)
            .map(Part::year)
            .toList();
    return Optional.of(new Head(stratum.fit, years, run + "-" + stratum.changedAt));
  }

  /** Surfaces of data that has since been withdrawn may linger in the topic. */
  private static int lastYearToShow(StratumSummary fit) {
    if (fit.throughYear() != null) {
      return fit.throughYear();
    }
    boolean hasSurface = fit.status() == FitStatus.FITTED || fit.status() == FitStatus.FAILED;
    return hasSurface ? Integer.MAX_VALUE : Integer.MIN_VALUE;
  }

  /** Returns where the parts of a year's surface lie, in order. */
  synchronized List<Place> places(String name, int year) {
    return List.copyOf(
        find(name).parts.subMap(new Part(year, 0), new Part(year, Integer.MAX_VALUE)).values());
  }

  synchronized List<ChangePoint> changePoints(String name) {
    return List.copyOf(find(name).changePoints.values());
  }

  /** Returns the latest event of each alert, of one stratum or of all, the most urgent first. */
  synchronized List<MaskedAlertEvent> alerts(@Nullable String name) {
    return fitted(name)
        .flatMap(stratum -> stratum.findings.alerts.values().stream())
        .map(AlertView::latest)
        .sorted(MaskedAlertEvent.MOST_URGENT_FIRST)
        .toList();
  }

  synchronized Optional<AlertView> alert(String id) {
    return Optional.ofNullable(find(stratumOf(id)).findings.alerts.get(id));
  }

  /** Returns the latest event of each notice, of one stratum or of all, the most urgent first. */
  synchronized List<MaskedNoticeEvent> notices(@Nullable String name) {
    return fitted(name)
        .flatMap(stratum -> stratum.findings.notices.values().stream())
        .map(NoticeView::latest)
        .sorted(MaskedNoticeEvent.MOST_URGENT_FIRST)
        .toList();
  }

  synchronized Optional<NoticeView> notice(String id) {
    return Optional.ofNullable(find(stratumOf(id)).findings.notices.get(id));
  }

  synchronized Optional<Finding> finding(String id) {
    return find(stratumOf(id)).findings.find(id);
  }

  /** Returns each alert and notice, of one stratum or of all, the last to have changed first. */
  synchronized List<InboxItem> inbox(@Nullable String name) {
    return fitted(name)
        .flatMap(stratum -> stratum.findings.inbox().stream())
        .sorted(Comparator.comparing(InboxItem::changedAt).reversed())
        .toList();
  }

  /** Returns every review, by stratum and then oldest first, even of strata that have gone. */
  synchronized List<ReviewView> reviews(@Nullable String name) {
    return (name == null ? strata.values().stream() : Stream.of(find(name)))
        .flatMap(stratum -> stratum.findings.reviews().stream())
        .toList();
  }

  synchronized List<RateCell> rateCells(String name) {
    return find(name).trends.cells();
  }

  synchronized Map<String, TrendTable> trendTables() {
    Map<String, TrendTable> tables = new TreeMap<>();
    strata.forEach((name, stratum) -> tables.put(name, stratum.trends));
    return tables;
  }

  ActivityLog traffic() {
    return traffic;
  }

  private Stream<Stratum> fitted(@Nullable String name) {
    return (name == null ? strata.values().stream() : Stream.of(find(name)))
        .filter(stratum -> stratum.fit != null);
  }

  private Stratum find(String name) {
    return Objects.requireNonNullElseGet(strata.get(name), Stratum::new);
  }
}
