package org.cohortwatch.internal.serving.report;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.estimator.lexis.Table;
import org.cohortwatch.estimator.trends.Measure;
import org.cohortwatch.estimator.trends.StandardPopulation;
import org.cohortwatch.estimator.trends.TrendAnalysis;
import org.cohortwatch.estimator.trends.Trends;
import org.cohortwatch.internal.serving.view.AlertView;
import org.cohortwatch.internal.serving.view.ChangePointView;
import org.cohortwatch.internal.serving.view.FitView;
import org.cohortwatch.internal.serving.view.Mask;
import org.cohortwatch.internal.serving.view.MaskedAlertEvent;
import org.cohortwatch.internal.serving.view.MaskedNoticeEvent;
import org.cohortwatch.internal.serving.view.NoticeView;
import org.cohortwatch.internal.serving.view.RateCell;
import org.cohortwatch.internal.serving.view.SurfaceView;
import org.cohortwatch.internal.serving.view.TrendsView;
import org.jspecify.annotations.Nullable;

/**
 * All that a report holds of a stratum, but for its surfaces.
 *
 * <p>A report is one file with everything in it. So where the surface has masked cells, it gives no
 * exact total from which the cells that are shown could be subtracted.
 *
 * @param year the last year of data in the last surface; null if there is no surface
 */
record StratumDetails(
    FitView fit,
    @Nullable Integer year,
    List<ChangePointView> changePoints,
    List<AlertView> alerts,
    List<NoticeView> notices,
    @Nullable TrendsView trends,
    List<SurvivalCurve> survival) {

  private static final TrendAnalysis TRENDS =
      TrendAnalysis.defaults()
          .withStandards(
              List.of(
                  StandardPopulation.WORLD,
                  StandardPopulation.EUROPE_2013,
                  StandardPopulation.US_2000));

  static StratumDetails of(StratumResult result, @Nullable SurfaceView last, Mask mask) {
    // Without a surface, the totals could still be set against the trends' cells.
    boolean guarded = last == null ? mask.isOn() : last.hasMaskedCells();
    FitView fit = FitView.of(result.fit(), mask);
    Table table = result.table();
    return new StratumDetails(
        guarded ? fit.withoutTotals() : fit,
        last == null ? null : last.throughYear(),
        ChangePointView.of(result.changePoints(), result.fit().getFit(), last, mask),
        alerts(result, mask).stream().map(a -> guarded ? a.withoutCounts() : a).toList(),
        notices(result, mask).stream().map(n -> guarded ? n.withoutCounts() : n).toList(),
        table == null ? null : trends(result.fit().getStratum(), table, last, mask),
        guarded ? List.of() : result.survival());
  }

  private static List<AlertView> alerts(StratumResult result, Mask mask) {
    Map<String, AlertView> byId = new HashMap<>();
    for (Alert alert : result.alerts()) {
      byId.put(alert.getId(), AlertView.after(byId.get(alert.getId()), alert, mask));
    }
    return byId.values().stream()
        .sorted(Comparator.comparing(AlertView::latest, MaskedAlertEvent.MOST_URGENT_FIRST))
        .toList();
  }

  private static List<NoticeView> notices(StratumResult result, Mask mask) {
    Map<String, NoticeView> byId = new HashMap<>();
    for (Notice notice : result.notices()) {
      byId.put(notice.getId(), NoticeView.after(byId.get(notice.getId()), notice, mask));
    }
    return byId.values().stream()
        .sorted(Comparator.comparing(NoticeView::latest, MaskedNoticeEvent.MOST_URGENT_FIRST))
        .toList();
  }

  private static TrendsView trends(
      String stratum, Table table, @Nullable SurfaceView surface, Mask mask) {
    Trends trends = TRENDS.analyse(table);
    if (!mask.isOn()) {
      return TrendsView.unmasked(stratum, trends);
    }
    List<RateCell> cells =
        trends.figures(Measure.AGE_SPECIFIC_RATE).stream().map(RateCell::of).toList();
    TrendsView masked = TrendsView.besideSurface(stratum, cells, TRENDS::analyse, mask);
    long closedCells = cells.stream().filter(cell -> Double.isFinite(cell.ageTo())).count();
    boolean overlaps =
        surface != null
            && closedCells != surface.cells().index().size()
            && (surface.hasMaskedCells() || masked.maskedCells() > 0);
    return overlaps
        ? TrendsView.none(
            stratum,
            "The trends are left out: their cells differ from the surface's, and the two together"
                + " would give masked counts away.")
        : masked;
  }
}
