package org.cohortwatch.internal.base.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.cohortwatch.internal.base.config.ClusterConfig;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.wire.AvroSerde;
import org.cohortwatch.wire.SchemaRegistry;
import org.jspecify.annotations.Nullable;

/**
 * The one source of every Kafka client's settings, of serdes and of topic names, so that security
 * and the prefix reach them all. It is thread-safe.
 */
public final class Connection implements AutoCloseable {

  private final Config config;
  private final SchemaRegistry registry;
  private final Map<Topic<?>, Serde<?>> serdes = new ConcurrentHashMap<>();
  private final InputKeys keys;
  private volatile Set<String> readOnlyInputs = Set.of();
  private @Nullable Admin admin;

  /** Touches no network until a client is asked for. */
  public Connection(Config config, SchemaRegistry registry) {
    this.config = config;
    this.registry = registry;
    // A site's own serde may reach the registry with credentials that our client lacks.
    this.keys = new InputKeys(config.cluster().serdeClass() == null ? registry : null);
  }

  /**
   * Connects, and makes sure that Kafka answers. The registry is not needed until a record is.
   *
   * @throws Failure if Kafka does not answer, or refuses us
   */
  public static Connection open(Config config) {
    Connection connection = new Connection(config, registryOf(config.cluster()));
    try {
      Reachability.check(connection);
      return connection;
    } catch (RuntimeException problem) {
      connection.close();
      throw problem;
    }
  }

  public Config config() {
    return config;
  }

  /** Returns the topic's name on the cluster. */
  public String name(Topic<?> topic) {
    return config.topics().prefix() + topic.label();
  }

  /**
   * Returns the serde of the topic's values. Whichever class is configured, reading throws {@link
   * org.cohortwatch.wire.MalformedRecordException} or {@link
   * org.cohortwatch.wire.RegistryUnavailableException}.
   */
  @SuppressWarnings("unchecked") // Each topic maps to a serde of its own type.
  public <T extends SpecificRecordBase> Serde<T> serde(Topic<T> topic) {
    String named = config.cluster().serdeClass();
    return (Serde<T>)
        serdes.computeIfAbsent(
            topic,
            absent ->
                named == null
                    ? new AvroSerde<>(topic.type(), registry)
                    : NamedSerde.load(named, topic.type(), config.cluster(), registry));
  }

  public InputKeys keys() {
    return keys;
  }

  /** Encodes a record for {@link #producer()}. A null value is a tombstone. */
  public <T extends SpecificRecordBase> ProducerRecord<String, byte[]> record(
      Topic<T> topic, String key, @Nullable T value) {
    RecordHeaders headers = new RecordHeaders();
    String name = name(topic);
    byte[] bytes = serde(topic).serializer().serialize(name, headers, value);
    return new ProducerRecord<>(name, null, key, bytes, headers);
  }

  /**
   * Creates the topics that are missing and registers their schemas, after which writing never
   * needs the registry. Several instances may do so at once.
   */
  public void createTopics() {
    TopicSetup setup = new TopicSetup(this);
    setup.create();
    readOnlyInputs = setup.readOnlyInputs();
    new SubjectSetup(this, registry).register();
  }

  /** Creates further topics, unless they exist. */
  public void createTopics(List<NewTopic> topics) {
    new TopicSetup(this).create(topics);
  }

  /** Tells whether this Kafka user may write to an input, as {@link #createTopics} found it. */
  public boolean mayWrite(String inputName) {
    return !readOnlyInputs.contains(inputName);
  }

  /**
   * Waits for as long as the registry is away, and returns false if told to stop meanwhile.
   *
   * @throws Failure if it refuses the credentials or the schemas, which waiting would not mend
   */
  public boolean awaitRegistry(BooleanSupplier stopping) {
    return new SubjectSetup(this, registry).awaitRegistry(stopping);
  }

  /** Fails in one line unless the topics exist, as they do once a monitor has started. */
  public void requireTopics(Collection<? extends Topic<?>> topics) {
    new TopicSetup(this).partitions(topics);
  }

  /** Returns the settings of a topic or a broker; empty if we are not allowed to read them. */
  Optional<Map<String, String>> settingsOf(ConfigResource resource) {
    Map<String, String> settings = new HashMap<>();
    try {
      await(
              admin().describeConfigs(List.of(resource)).all(),
              "read the settings of " + resource.name())
          .values()
          .stream()
          .flatMap(found -> found.entries().stream())
          .filter(entry -> entry.value() != null)
          .forEach(entry -> settings.put(entry.name(), entry.value()));
    } catch (Failure failure) {
      if (failure.getCause() instanceof AuthorizationException) {
        return Optional.empty();
      }
      throw failure;
    }
    return Optional.of(settings);
  }

  public ClusterTopics topics() {
    return new ClusterTopics(this);
  }

  /** Waits for an admin call. The action completes the phrase "could not ...". */
  public <T> T await(Future<T> call, String action) {
    return Reachability.await(call, config.cluster(), action);
  }

  /** Returns the shared admin client, which closes with this connection. */
  public synchronized Admin admin() {
    if (admin == null) {
      admin = client(() -> Admin.create(properties(Map.of())));
    }
    return admin;
  }

  /** Returns a new idempotent producer, which the caller closes. */
  public KafkaProducer<String, byte[]> producer() {
    return client(() -> new KafkaProducer<>(producerProperties()));
  }

  /** Returns a new consumer of committed records, without a group, which the caller closes. */
  public KafkaConsumer<String, byte[]> consumer() {
    return client(() -> new KafkaConsumer<>(consumerProperties()));
  }

  /** Returns the same for keys in bytes. */
  KafkaConsumer<byte[], byte[]> rawConsumer() {
    Map<String, Object> properties = consumerProperties();
    properties.put("key.deserializer", ByteArrayDeserializer.class);
    return client(() -> new KafkaConsumer<>(properties));
  }

  /** Returns a fresh, modifiable map, for string keys and values in bytes. */
  public Map<String, Object> producerProperties() {
    return properties(
        Map.of(
            "key.serializer",
            StringSerializer.class,
            "value.serializer",
            ByteArraySerializer.class,
            "acks",
            "all",
            "enable.idempotence",
            true,
            "batch.size",
            128 << 10,
            "linger.ms",
            10));
  }

  /** Returns a fresh, modifiable map, for string keys and values in bytes. */
  public Map<String, Object> consumerProperties() {
    return properties(
        Map.of(
            "key.deserializer",
            StringDeserializer.class,
            "value.deserializer",
            ByteArrayDeserializer.class,
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "enable.auto.commit",
            false,
            "allow.auto.create.topics",
            false,
            // Surfaces are large once decoded, and a poll's records are all held at once.
            "max.poll.records",
            100));
  }

  /** Returns a fresh, modifiable map of all that the user has set for Kafka Streams. */
  public Map<String, Object> streamsProperties() {
    Map<String, Object> properties =
        properties(Map.of("application.id", config.instance().applicationId()));
    if (config.topics().replication() != null) {
      properties.put("replication.factor", config.topics().replication());
    }
    properties.putAll(config.cluster().streams());
    return properties;
  }

  @Override
  public synchronized void close() {
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
    serdes.values().forEach(Serde::close);
  }

  private Map<String, Object> properties(Map<String, ?> defaults) {
    Map<String, Object> properties = new HashMap<>(defaults);
    properties.put("bootstrap.servers", config.cluster().bootstrapServers());
    properties.putAll(config.cluster().kafka());
    return properties;
  }

  private <C> C client(Supplier<C> constructor) {
    try {
      return constructor.get();
    } catch (KafkaException problem) {
      throw Reachability.unusableSettings(config.cluster(), problem);
    }
  }

  private static SchemaRegistry registryOf(ClusterConfig cluster) {
    Map<String, String> settings = new HashMap<>(cluster.registry());
    settings.put("schema.registry.url", cluster.registryUrl());
    try {
      return SchemaRegistry.connect(settings);
    } catch (IllegalArgumentException invalid) {
      throw new BadInput(String.valueOf(invalid.getMessage()), invalid);
    }
  }
}
