package org.cohortwatch.internal.stream.topology.strata;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.stream.output.AnalysisSetup;
import org.cohortwatch.internal.stream.topology.cells.CellStore;
import org.cohortwatch.internal.stream.topology.cells.StratumHeader;
import org.cohortwatch.internal.stream.topology.changes.ReleaseTotals;
import org.cohortwatch.internal.stream.topology.closing.ClosingDecision;
import org.cohortwatch.internal.stream.topology.closing.ClosingRules;
import org.cohortwatch.internal.stream.topology.closing.ClosingState;
import org.cohortwatch.internal.stream.topology.metrics.Workload;

/**
 * Decides which strata to refit. One is due an interval after its oldest unfitted change, and at
 * once when years close. Those that have been due longest go first, so none is starved.
 */
final class Scheduler {

  private static final long RELEASE_CHECK_MILLIS = 100;
  private static final ClosingDecision NOT_YET_COUNTED =
      new ClosingDecision.Wait(
          "A release waits for the records that were sent before it to be counted.");

  private final CellStore cells;
  private final InputBarrier barrier;
  private final ClosingRules rules;
  private final long intervalMillis;
  private final long settings;
  private final Map<String, ScheduledStratum> slots = new HashMap<>();

  Scheduler(CellStore cells, InputBarrier barrier, Config config) {
    this.cells = cells;
    this.barrier = barrier;
    Config.Maturity maturity = config.maturity();
    this.rules =
        new ClosingRules(
            config.refit().interval(),
            maturity.releaseQuiet(),
            maturity.enabled(),
            maturity.lagMonths(),
            maturity.quiet());
    this.intervalMillis = config.refit().interval().toMillis();
    this.settings = AnalysisSetup.fingerprint(config);
    for (StratumHeader stratum : cells.strata()) {
      scheduled(stratum).ticket = stratum.closingState().waiting().isEmpty() ? 0 : barrier.ticket();
    }
  }

  long settings() {
    return settings;
  }

  Collection<ScheduledStratum> slots() {
    return slots.values();
  }

  ScheduledStratum scheduled(StratumHeader stratum) {
    return slots.computeIfAbsent(stratum.name(), name -> new ScheduledStratum(stratum));
  }

  void release(StratumHeader stratum, ReleaseTotals declared, long nowMillis) {
    ScheduledStratum scheduled = scheduled(stratum);
    stratum.closingState().receive(declared);
    scheduled.ticket = barrier.ticket();
    scheduled.decideAtMillis = nowMillis;
    scheduled.explainAtMillis = nowMillis + intervalMillis;
  }

  /** Returns at most so many refits, which the caller must start before it counts anything more. */
  List<PlannedRefit> plan(int room, long nowMillis) {
    barrier.advance();
    List<PlannedRefit> plans = new ArrayList<>();
    if (room == 0) {
      return plans;
    }
    List<ScheduledStratum> candidates =
        slots.values().stream()
            .filter(scheduled -> !scheduled.fitting && attendAtMillis(scheduled) <= nowMillis)
            .sorted(Comparator.comparingLong(this::attendAtMillis))
            .toList();
    for (int index = 0; index < candidates.size() && plans.size() < room; index++) {
      plan(candidates.get(index), nowMillis).ifPresent(plans::add);
    }
    return plans;
  }

  Workload workload(long nowMillis) {
    int alerts = 0;
    int releases = 0;
    int queued = 0;
    long oldest = Long.MAX_VALUE;
    for (ScheduledStratum scheduled : slots.values()) {
      StratumHeader stratum = scheduled.stratum;
      alerts += stratum.fitted().openAlerts();
      releases += stratum.closingState().waiting().size();
      queued += scheduled.fitting || refitAtMillis(scheduled) <= nowMillis ? 1 : 0;
      oldest = stratum.hasChanged() ? Math.min(oldest, stratum.changedSinceMillis()) : oldest;
    }
    return new Workload(slots.size(), alerts, releases, queued, oldest);
  }

  private Optional<PlannedRefit> plan(ScheduledStratum scheduled, long nowMillis) {
    StratumHeader stratum = scheduled.stratum;
    retryHeld(scheduled, nowMillis);
    ClosingDecision decision = decide(scheduled, nowMillis);
    ClosingDecision.Close close =
        decision instanceof ClosingDecision.Close closing ? closing : null;
    String waitingFor = decision instanceof ClosingDecision.Wait wait ? wait.reason() : "";
    if (close != null && close.releases() < stratum.closingState().waiting().size()) {
      waitingFor = "A later release does not agree with the data yet.";
    }
    boolean explain =
        !waitingFor.equals(stratum.fitted().waitingFor())
            && (close != null || nowMillis >= scheduled.explainAtMillis);
    if (refitAtMillis(scheduled) <= nowMillis || explain || (close != null && close.news())) {
      scheduled.explainAtMillis = nowMillis + intervalMillis;
      return Optional.of(new PlannedRefit(scheduled, close, waitingFor));
    }
    if (close != null) {
      // The same release again: there is nothing to look at, and nothing to publish.
      stratum.closingState().apply(close, stratum.revision());
      cells.save(stratum);
    }
    return Optional.empty();
  }

  private ClosingDecision decide(ScheduledStratum scheduled, long nowMillis) {
    ClosingState closingState = scheduled.stratum.closingState();
    if (closingState.waiting().isEmpty()) {
      scheduled.decideAtMillis = nowMillis + intervalMillis;
      return rules.onMaturity(closingState, nowMillis);
    }
    if (!barrier.hasPassed(scheduled.ticket)) {
      scheduled.decideAtMillis = nowMillis;
      return NOT_YET_COUNTED;
    }
    scheduled.decideAtMillis = nowMillis + RELEASE_CHECK_MILLIS;
    return rules.onReleases(closingState, nowMillis);
  }

  private void retryHeld(ScheduledStratum scheduled, long nowMillis) {
    StratumHeader stratum = scheduled.stratum;
    boolean needed = refitAtMillis(scheduled) <= nowMillis || barrier.hasPassed(scheduled.ticket);
    if (needed && stratum.heldBlocks() > 0 && scheduled.retriedRevision != stratum.revision()) {
      cells.retryHeld(stratum, nowMillis);
      cells.save(stratum);
      scheduled.retriedRevision = stratum.revision();
    }
  }

  private long attendAtMillis(ScheduledStratum scheduled) {
    return Math.min(refitAtMillis(scheduled), scheduled.decideAtMillis);
  }

  private long refitAtMillis(ScheduledStratum scheduled) {
    StratumHeader stratum = scheduled.stratum;
    if (stratum.hasChanged()) {
      return stratum.changedSinceMillis() + intervalMillis;
    }
    boolean outdated = stratum.revision() > 0 && stratum.fitted().settings() != settings;
    return outdated || !scheduled.stabilities.isEmpty()
        ? stratum.changedSinceMillis()
        : Long.MAX_VALUE;
  }
}
