package org.cohortwatch.internal.stream.topology.ledger;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.cohortwatch.avro.Release;
import org.cohortwatch.internal.base.kafka.Connection;
import org.cohortwatch.internal.base.kafka.OwnWrite;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.stream.topology.changes.Change;
import org.cohortwatch.internal.stream.topology.changes.EarlyCommits;
import org.cohortwatch.internal.stream.topology.changes.InputPosition;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.RejectionReason;
import org.cohortwatch.internal.stream.topology.changes.StoreKeys;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.cohortwatch.internal.stream.topology.ledger.Rerouted.Arrival;
import org.cohortwatch.internal.stream.topology.metrics.InputOutcome;
import org.cohortwatch.internal.stream.topology.metrics.TopologyMeters;
import org.cohortwatch.wire.RegistryUnavailableException;

/**
 * Turns one partition of the inputs, and what the other partitions reroute to it, into changes to
 * strata.
 */
public final class LedgerProcessor implements Processor<byte[], byte[], String, LedgerOutput> {

  public static final String LEDGER = "ledger-v" + Packer.FORMAT;
  public static final String OUTBOX = "outbox-v" + Packer.FORMAT;

  /** Its number also keeps release 1.0, which would miscount them, off entries that have moved. */
  public static final String REROUTED = "rerouted-v2";

  private static final Bytes LAST_INHERITED = StoreKeys.of(StoreKeys.start('I'));
  private static final Duration TICK = Duration.ofMillis(50);

  private static final long RETRY_MILLIS = 500;

  /** The heap that the key filters of all partitions take together. */
  private static final int ALL_FILTERS_BYTES = 32 << 20;

  private final Map<String, Topic<?>> topics = new HashMap<>();
  private final Connection connection;
  private final InputDecoder decoder;
  private final int partitions;
  private final int filterBytes;
  private final TopologyMeters meters;
  private final SendTimer sending = new SendTimer();
  private final EarlyCommits commits;

  private ProcessorContext<String, LedgerOutput> context;
  private KeyValueStore<Bytes, byte[]> journal;
  private LedgerForwarder forwarder;
  private Outbox outbox;
  private ProgressGate gate;
  private Router router;
  private WaitingRecords waiting;
  private Housekeeping housekeeping;

  private long nextRetryMillis;

  public LedgerProcessor(
      Connection connection, int partitions, SchemaLookups lookups, TopologyMeters meters) {
    this(connection, partitions, lookups, meters, ALL_FILTERS_BYTES / partitions);
  }

  LedgerProcessor(
      Connection connection,
      int partitions,
      SchemaLookups lookups,
      TopologyMeters meters,
      int filterBytes) {
    this.filterBytes = filterBytes;
    this.connection = connection;
    this.decoder = new InputDecoder(connection, lookups);
    this.partitions = partitions;
    this.meters = meters;
    this.commits = new EarlyCommits(connection.config().refit().interval());
    Topic.INPUTS.forEach(topic -> topics.put(connection.name(topic), topic));
  }

  /** Returns the name on the cluster of the topic between the partitions of the ledger. */
  public static String reroutedTopic(Connection connection) {
    return connection.config().instance().applicationId() + "-" + REROUTED + "-repartition";
  }

  @Override
  public void init(ProcessorContext<String, LedgerOutput> context) {
    this.context = context;
    int partition = context.taskId().partition();
    KeyValueStore<Bytes, byte[]> entries = context.getStateStore(LEDGER);
    journal = context.getStateStore(OUTBOX);
    Ledger ledger = new Ledger(entries, new KeyFilter(filterBytes));
    LedgerKeys keys = new LedgerKeys(connection);
    forwarder = new LedgerForwarder(context, reroutedTopic(connection));
    outbox = new Outbox(journal);
    gate = new ProgressGate(partition, journal, forwarder);
    TombstoneRepeater tombstones = new TombstoneRepeater(forwarder, connection::mayWrite);
    Bookkeeper bookkeeper = new Bookkeeper(partition, ledger, outbox, forwarder, tombstones);
    router = new Router(partition, partitions, keys, ledger, bookkeeper, gate);
    waiting = new WaitingRecords(entries, connection.name(Topic.RELEASES));
    housekeeping = new Housekeeping(partition, ledger, keys, decoder, router, tombstones);

    context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata place = context.recordMetadata().orElseThrow();
    if (topics.containsKey(place.topic())) {
      InputPosition origin = new InputPosition(place.topic(), place.partition(), place.offset());
      Bytes key = Bytes.wrap(Objects.requireNonNullElse(record.key(), Bytes.EMPTY));
      take(
          new InputRecord(
              origin, record.timestamp(), key, Bytes.wrap(record.value()), record.headers()));
      outbox.reached(origin);
    } else {
      take(Rerouted.read(record.value()), place.offset());
      outbox.save();
    }
    sending.recordCounted(context.currentSystemTimeMs());
  }

  @Override
  public void close() {
    // Kafka Streams also closes a processor that it never started.
    if (context != null) {
      meters.waitingRecords(context.taskId(), 0);
    }
  }

  /** Counts an input, rejects it, or sets it aside until its schema can be fetched. */
  private void take(InputRecord received) {
    if (waiting.holdsKeyOf(received) && OwnWrite.in(received.headers()) != null) {
      // Left unread, our write makes the ledger repeat the waiting record behind it.
      return;
    }
    try {
      try {
        accept(received);
        waiting.removeKeyOf(received);
      } catch (RegistryUnavailableException outage) {
        received.requireSmall();
        waiting.add(received);
      }
    } catch (Rejection rejection) {
      reject(received, rejection);
    }
  }

  private void take(Rerouted message, long offset) {
    if (message instanceof Arrival arrival) {
      if (!arrival.isInherited() || isFirstDelivery(offset)) {
        count(arrival, router.enter(arrival));
      }
    } else if (message instanceof Rerouted.Checkpoint checkpoint) {
      sendSums();
      forwarder.toLedger(
          checkpoint.sender(),
          new Rerouted.Confirmation(context.taskId().partition(), checkpoint.round()));
    } else {
      gate.confirm((Rerouted.Confirmation) message);
    }
  }

  private void accept(InputRecord received) throws Rejection {
    Topic<?> topic = topicOf(received);
    long now = context.currentSystemTimeMs();
    if (topic.equals(Topic.RELEASES)) {
      if (!(decoder.value(topic, received, now) instanceof Release release)) {
        throw new Rejection(
            RejectionReason.NOT_AVRO, null, "a release cannot be withdrawn by a tombstone");
      }
      forwarder.toStratum(release.getStratum(), new Change.Release(InputCheck.declared(release)));
      meters.read(topic, InputOutcome.COUNTED);
      return;
    }
    OwnWrite own = OwnWrite.in(received.headers());
    Bytes key =
        own != null ? own.plainKey() : decoder.plainKey(received.key(), received.headers(), now);
    SpecificRecord value = decoder.value(topic, received, now);
    Arrival arrival =
        new Arrival(received, key, value == null ? null : InputCheck.contribution(value));
    InputOutcome outcome = router.route(arrival);
    if (outcome != null) {
      count(arrival, outcome);
    } else if (own == null) {
      meters.misplaced();
    }
  }

  private void count(Arrival arrival, InputOutcome outcome) {
    if (!arrival.isInherited() && OwnWrite.in(arrival.received().headers()) == null) {
      meters.read(topicOf(arrival.received()), outcome);
    }
  }

  private void reject(InputRecord received, Rejection rejection) {
    meters.read(topicOf(received), InputOutcome.REJECTED);
    meters.deadLetter(rejection.reason());
    forwarder.toDeadLetters(received.origin(), rejection);
  }

  /**
   * Kafka forgets the offsets of a group that is away for long, and then delivers the last messages
   * again. Only an inherited entry would do harm twice.
   */
  private boolean isFirstDelivery(long offset) {
    byte[] last = journal.get(LAST_INHERITED);
    if (last != null && offset <= new Unpacker(last).number()) {
      return false;
    }
    journal.put(LAST_INHERITED, new Packer().number(offset).toBytes());
    return true;
  }

  private void tick(long nowMillis) {
    boolean retried = retryWaiting(nowMillis);
    if (housekeeping.advance(nowMillis) || retried) {
      outbox.save();
      sending.changed(nowMillis);
    }
    SendTimer.Action action = sending.tick(nowMillis);
    if (action != SendTimer.Action.WAIT) {
      sendSums();
    }
    commits.tick(action == SendTimer.Action.SEND_AND_COMMIT, context, nowMillis);
    meters.waitingRecords(context.taskId(), waiting.size());
  }

  /** Tries some of the records that were set aside, and tells whether any could be read. */
  private boolean retryWaiting(long nowMillis) {
    int before = waiting.size();
    if (before == 0 || nowMillis < nextRetryMillis) {
      return false;
    }
    for (InputRecord received : waiting.nextStretch()) {
      try {
        accept(received);
      } catch (Rejection rejection) {
        reject(received, rejection);
      } catch (RegistryUnavailableException stillAway) {
        continue;
      }
      waiting.removeKeyOf(received);
    }
    nextRetryMillis = nowMillis + (waiting.size() < before ? 0 : RETRY_MILLIS);
    return waiting.size() < before;
  }

  private void sendSums() {
    List<InputPosition> progress = outbox.drain(forwarder::toStratum);
    gate.offer(progress, waiting.size() == 0);
  }

  private Topic<?> topicOf(InputRecord received) {
    return Objects.requireNonNull(topics.get(received.origin().topic()));
  }
}
