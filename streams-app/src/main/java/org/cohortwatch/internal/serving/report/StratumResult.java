package org.cohortwatch.internal.serving.report;

import java.util.List;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.estimator.lexis.Table;
import org.jspecify.annotations.Nullable;

/**
 * What a run found in one stratum. Any of the lists may be empty.
 *
 * @param fit the last fit
 * @param surfaces all parts of the last fit's surface, and of any earlier fits for the slider;
 *     segments are drawn and summed from these
 * @param changePoints those of the last fit
 * @param alerts every event, in order
 * @param notices every event, in order
 * @param table what the trends are computed from; null for no trends
 */
public record StratumResult(
    Fit fit,
    List<Surface> surfaces,
    List<ChangePoint> changePoints,
    List<Alert> alerts,
    List<SurvivalCurve> survival,
    List<Notice> notices,
    @Nullable Table table) {

  /** A result without notices or trends. */
  public StratumResult(
      Fit fit,
      List<Surface> surfaces,
      List<ChangePoint> changePoints,
      List<Alert> alerts,
      List<SurvivalCurve> survival) {
    this(fit, surfaces, changePoints, alerts, survival, List.of(), null);
  }

  public StratumResult withNotices(List<Notice> events) {
    return new StratumResult(fit, surfaces, changePoints, alerts, survival, events, table);
  }

  public StratumResult withTable(Table data) {
    return new StratumResult(fit, surfaces, changePoints, alerts, survival, notices, data);
  }
}
