package org.cohortwatch.internal.stream.output;

import java.util.ArrayList;
import java.util.List;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.ChangePoint;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.avro.Notice;
import org.cohortwatch.avro.Surface;
import org.cohortwatch.avro.View;
import org.cohortwatch.estimator.internal.step.FittedSurfaces;
import org.cohortwatch.estimator.internal.step.Step;
import org.cohortwatch.estimator.internal.step.StratumState;
import org.cohortwatch.estimator.internal.step.Views;
import org.cohortwatch.internal.base.kafka.Topic;

/** The records of one step. Each call builds them anew. */
public record StepRecords(Step step, FitContext context) {

  public Fit fit() {
    return FitRecord.of(step, context);
  }

  public List<Alert> alerts() {
    return step.alerts().stream().map(event -> AlertRecord.of(event, step, context)).toList();
  }

  public List<Notice> notices() {
    return step.notices().stream().map(event -> NoticeRecord.of(event, step, context)).toList();
  }

  /** Returns the alerts, then the notices, which may refer to them. */
  public List<TopicUpdate> signals() {
    List<TopicUpdate> updates = new ArrayList<>();
    alerts().forEach(alert -> updates.add(new TopicUpdate(Topic.ALERTS, alert.getId(), alert)));
    notices()
        .forEach(notice -> updates.add(new TopicUpdate(Topic.NOTICES, notice.getId(), notice)));
    return updates;
  }

  /** Returns all the change points after the step, changed or not. */
  public List<ChangePoint> changePoints() {
    return views().stream().flatMap(ViewRecords::changePoints).toList();
  }

  /** Returns the parts of the step's surface; none if nothing was fitted. */
  public List<Surface> surfaces() {
    FittedSurfaces surfaces = step.refit().surfaces();
    StratumState after = step.after();
    return surfaces == null
        ? List.of()
        : SurfaceRecords.of(
            surfaces, context.stratum(), after.fit(), step.coverage(), after.closedThroughYear());
  }

  /** Returns what changed in the segments and change points, then the signals, then the fit. */
  public List<TopicUpdate> updates() {
    List<TopicUpdate> updates = new ArrayList<>();
    views().forEach(view -> updates.addAll(view.updates(step.after().fit())));
    updates.addAll(signals());
    updates.add(new TopicUpdate(Topic.FITS, context.stratum(), fit()));
    return updates;
  }

  private List<ViewRecords> views() {
    Views before = step.before().views();
    Views after = step.after().views();
    return List.of(
        new ViewRecords(
            context.stratum(), View.RATE, before.rate().tracking(), after.rate().tracking()),
        new ViewRecords(
            context.stratum(), View.EXCESS, before.excess().tracking(), after.excess().tracking()));
  }
}
