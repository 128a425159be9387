package org.cohortwatch.internal.serving.web;

import io.javalin.http.ServiceUnavailableResponse;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import org.cohortwatch.avro.Review;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.serving.view.Mask;
import org.cohortwatch.internal.serving.view.SurfaceView;
import org.jspecify.annotations.Nullable;

/** The server's link to the topics, and the health of the instance with that link in it. */
final class TopicFeed implements Health, AutoCloseable {

  /** Whether what the API says is up to date. */
  enum State {
    LIVE,
    STARTING,
    STALLED
  }

  /** What the page polls. */
  record Status(
      Instant now,
      String revision,
      State state,
      @Nullable String reason,
      int maskBelow,
      WriteAccess.Level reviews) {}

  private record Link(Connection connection, TopicFollower follower, SurfaceReader surfaces) {}

  private final Health monitor;
  private final Mask mask;
  private final Clock clock;
  private final TopicCatalogue catalogue;
  private volatile @Nullable Link link;

  TopicFeed(Health monitor, Mask mask, Clock clock) {
    this.monitor = monitor;
    this.mask = mask;
    this.clock = clock;
    this.catalogue = new TopicCatalogue(mask, clock);
  }

  void follow(Connection connection) {
    SurfaceReader surfaces = new SurfaceReader(connection, mask);
    try {
      link = new Link(connection, TopicFollower.start(connection, catalogue), surfaces);
    } catch (RuntimeException e) {
      surfaces.close();
      throw e;
    }
  }

  TopicCatalogue catalogue() {
    return catalogue;
  }

  Mask mask() {
    return mask;
  }

  Optional<SurfaceView> surface(String stratum, int year) throws InterruptedException {
    return linked().surfaces().read(() -> catalogue.places(stratum, year));
  }

  /** Until then, a finding may have events that this instance has not seen. */
  void requireCaughtUp() {
    if (!linked().follower().caughtUp()) {
      throw new ServiceUnavailableResponse("the monitor is still reading its topics");
    }
  }

  /** Writes a review, which this instance then shows at once. */
  Findings.ReviewView write(Review review) throws InterruptedException {
    return catalogue.accept(ReviewWriter.write(linked().connection(), review), review);
  }

  private Link linked() {
    Link linked = link;
    if (linked == null) {
      throw new ServiceUnavailableResponse("the monitor is starting");
    }
    return linked;
  }

  @Override
  public Check live() {
    Link linked = link;
    return linked != null && linked.follower().died()
        ? Check.down("the dashboard has stopped reading the output topics")
        : monitor.live();
  }

  @Override
  public Check ready() {
    Check live = live();
    Check ready = live.up() ? monitor.ready() : live;
    Link linked = link;
    return ready.up() && (linked == null || !linked.follower().caughtUp())
        ? Check.down("reading the output topics")
        : ready;
  }

  Status status(WriteAccess.Level reviews) {
    Link linked = link;
    Check live = live();
    String trouble =
        !live.up() ? live.reason() : linked == null ? null : linked.follower().trouble();
    if (trouble != null) {
      return status(State.STALLED, trouble, reviews);
    }
    Check ready = ready();
    return ready.up()
        ? status(State.LIVE, null, reviews)
        : status(State.STARTING, ready.reason(), reviews);
  }

  private Status status(State state, @Nullable String reason, WriteAccess.Level reviews) {
    return new Status(clock.instant(), catalogue.revision(), state, reason, mask.below(), reviews);
  }

  @Override
  public void close() {
    Link linked = link;
    if (linked != null) {
      linked.follower().close();
      linked.surfaces().close();
    }
  }
}
