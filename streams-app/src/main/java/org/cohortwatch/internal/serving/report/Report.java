package org.cohortwatch.internal.serving.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.internal.serving.view.AlertView;
import org.cohortwatch.internal.serving.view.Mask;
import org.cohortwatch.internal.serving.view.MaskedAlertEvent;
import org.cohortwatch.internal.serving.view.MaskedNoticeEvent;
import org.cohortwatch.internal.serving.view.NoticeView;
import org.cohortwatch.internal.serving.view.RateSummary;
import org.cohortwatch.internal.serving.view.StratumSummary;
import org.cohortwatch.internal.serving.view.SurfaceView;
import org.jspecify.annotations.Nullable;

/**
 * Collects the strata of one run, from any number of threads, and writes them as one page that
 * needs no network. A stratum is packed as it is added, so the caller need not keep its records.
 */
public final class Report {

  private static final long PICTURE_BUDGET_BYTES = 16L << 20;

  private record Stratum(
      StratumSummary summary,
      List<MaskedAlertEvent> alerts,
      List<MaskedNoticeEvent> notices,
      Optional<RateSummary> rates,
      String packed) {}

  private record Contents(
      int maskBelow,
      TimeScales timeScales,
      List<StratumSummary> strata,
      List<MaskedAlertEvent> alerts,
      Map<String, Integer> changedWithYear,
      List<MaskedNoticeEvent> notices,
      List<RateSummary> rates,
      List<String> details,
      List<ReportSurfaces.PackedSurface> pictures) {}

  private final String title;
  private final TimeScales timeScales;
  private final Mask mask;
  private final ReportSurfaces reportSurfaces;
  private final Map<String, Stratum> strata = new ConcurrentSkipListMap<>();

  /** For each alert, the last year of data in its last material event. */
  private final Map<String, Integer> changedWithYear = new ConcurrentSkipListMap<>();

  /**
   * Starts an empty report.
   *
   * @param title says what was run on what, such as "Fit of lung.csv"
   * @param maskBelow the smallest count that is shown; 0 shows all
   */
  public Report(String title, TimeScales timeScales, int maskBelow) {
    this(title, timeScales, maskBelow, PICTURE_BUDGET_BYTES);
  }

  Report(String title, TimeScales timeScales, int maskBelow, long pictureBudgetBytes) {
    this.title = title;
    this.timeScales = timeScales;
    this.mask = new Mask(maskBelow);
    this.reportSurfaces = new ReportSurfaces(pictureBudgetBytes);
  }

  /** Adds a stratum, once. */
  public void add(StratumResult result) {
    SurfaceView last = addPictures(result);
    StratumDetails details = StratumDetails.of(result, last, mask);
    details.alerts().stream()
        .flatMap(alert -> alert.history().stream())
        .filter(MaskedAlertEvent::material)
        .forEach(event -> changedWithYear.put(event.id(), event.throughYear()));
    strata.put(
        result.fit().getStratum(),
        new Stratum(
            details.fit().summary(),
            details.alerts().stream().map(AlertView::latest).toList(),
            details.notices().stream().map(NoticeView::latest).toList(),
            Optional.ofNullable(details.trends()).flatMap(RateSummary::of),
            PackedJson.of(details)));
  }

  /** Offers the last fit of each year, and returns the last of all. */
  private @Nullable SurfaceView addPictures(StratumResult result) {
    Map<String, AlertStatus> statuses = new HashMap<>();
    result.alerts().forEach(alert -> statuses.put(alert.getId(), alert.getStatus()));
    boolean alerted = statuses.values().stream().anyMatch(last -> last != AlertStatus.WITHDRAWN);
    NavigableMap<Long, List<Surface>> byFit =
        result.surfaces().stream().collect(groupingBy(Surface::getFit, TreeMap::new, toList()));
    SurfaceView last = null;
    int fitsAgo = 0;
    int laterYear = Integer.MAX_VALUE;
    for (List<Surface> parts : byFit.descendingMap().values()) {
      int year = parts.get(0).getThroughYear();
      if (year >= laterYear) {
        continue;
      }
      laterYear = year;
      ReportSurfaces.Rank rank =
          new ReportSurfaces.Rank(fitsAgo++, alerted, result.fit().getStratum(), year);
      if (last == null || reportSurfaces.wants(rank)) {
        SurfaceView view = SurfaceView.of(parts, mask);
        last = last == null ? view : last;
        if (reportSurfaces.wants(rank)) {
          reportSurfaces.offer(rank, PackedJson.of(view));
        }
        if (last.hasMaskedCells()) {
          break; // The totals of two fits differ by the few cells that came between them.
        }
      }
    }
    return last;
  }

  /**
   * Writes the page.
   *
   * @param settings names and values, shown in the map's order
   * @param account the lines of the account of what was read
   */
  public void write(Path file, Map<String, String> settings, List<String> account)
      throws IOException {
    List<MaskedAlertEvent> alerts =
        strata.values().stream()
            .flatMap(stratum -> stratum.alerts().stream())
            .sorted(MaskedAlertEvent.MOST_URGENT_FIRST)
            .toList();
    List<MaskedNoticeEvent> notices =
        strata.values().stream()
            .flatMap(stratum -> stratum.notices().stream())
            .sorted(MaskedNoticeEvent.MOST_URGENT_FIRST)
            .toList();
    Contents contents =
        new Contents(
            mask.below(),
            timeScales,
            strata.values().stream().map(Stratum::summary).toList(),
            alerts,
            changedWithYear,
            notices,
            strata.values().stream().flatMap(stratum -> stratum.rates().stream()).toList(),
            strata.values().stream().map(Stratum::packed).toList(),
            reportSurfaces.all());
    Files.writeString(file, ReportPage.html(title, settings, account, alerts, notices, contents));
  }
}
