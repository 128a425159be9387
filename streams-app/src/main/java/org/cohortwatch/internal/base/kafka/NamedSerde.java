package org.cohortwatch.internal.base.kafka;

import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.cohortwatch.internal.base.config.ClusterConfig;
import org.cohortwatch.internal.base.config.SettingKey;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.wire.AvroSerde;
import org.cohortwatch.wire.MalformedRecordException;
import org.cohortwatch.wire.RegistryUnavailableException;
import org.cohortwatch.wire.SchemaRegistry;
import org.cohortwatch.wire.internal.Framing;
import org.cohortwatch.wire.internal.JsonValues;
import org.jspecify.annotations.Nullable;

/**
 * A site's own serde, such as Confluent's {@code SpecificAvroSerde}, with its failures sorted into
 * bad data and a registry that is away.
 */
final class NamedSerde<T> implements Serde<T>, Deserializer<T> {

  private static final int NOT_FOUND = 404;
  private static final Pattern LOGIN = Pattern.compile("(?i)oauth|bearerauth|TokenRetriever");

  private final Serde<T> serde;
  private final Class<T> type;

  /** Reads JSON, which needs no registry. */
  private final Deserializer<T> json;

  private NamedSerde(Serde<T> serde, Class<T> type, Deserializer<T> json) {
    this.json = json;
    this.serde = serde;
    this.type = type;
  }

  @SuppressWarnings("unchecked") // What the serde returns is checked record by record.
  static <T extends SpecificRecordBase> Serde<T> load(
      String name, Class<T> type, ClusterConfig cluster, SchemaRegistry registry) {
    try {
      Deserializer<T> json = new AvroSerde<>(type, registry).deserializer();
      Serde<T> serde = Class.forName(name).asSubclass(Serde.class).getConstructor().newInstance();
      serde.configure(settings(cluster, type), false);
      return new NamedSerde<>(serde, type, json);
    } catch (ClassNotFoundException | NoClassDefFoundError missing) {
      throw new BadInput(
          SettingKey.SERDE_CLASS + ": " + missing.getMessage() + " is not on COHORTWATCH_CLASSPATH",
          missing);
    } catch (ReflectiveOperationException | ClassCastException unfit) {
      throw new BadInput(
          SettingKey.SERDE_CLASS + ": " + name + " is not a Serde with a public, empty constructor",
          unfit);
    }
  }

  /** Spells our settings as Confluent's serdes know them. */
  private static Map<String, Object> settings(ClusterConfig cluster, Class<?> type) {
    Map<String, Object> settings = new HashMap<>(cluster.registry());
    settings.put("schema.registry.url", cluster.registryUrl());
    settings.put("specific.avro.reader", true);
    // Without it, the class is looked for under the writer's name and namespace.
    settings.put("specific.avro.value.type", type);
    settings.put("avro.remove.java.properties", true);
    Object basic = settings.remove(SettingKey.SCHEMA_REGISTRY_BASIC_AUTH_USER_INFO.toString());
    if (basic != null) {
      settings.put("basic.auth.credentials.source", "USER_INFO");
      settings.put("basic.auth.user.info", basic);
    }
    Object bearer = settings.remove(SettingKey.SCHEMA_REGISTRY_BEARER_AUTH_TOKEN.toString());
    if (bearer != null) {
      settings.put("bearer.auth.credentials.source", "STATIC_TOKEN");
      settings.put("bearer.auth.token", bearer);
    }
    settings.putAll(cluster.serde());
    return settings;
  }

  @Override
  public @Nullable T deserialize(String topic, byte @Nullable [] bytes) {
    return deserialize(topic, new RecordHeaders(), bytes);
  }

  @Override
  public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] bytes) {
    if (bytes == null) {
      return null;
    }
    if (JsonValues.isObject(bytes) && Framing.ofValue(bytes, headers) == null) {
      return json.deserialize(topic, headers, bytes);
    }
    Object value;
    try {
      value = serde.deserializer().deserialize(topic, headers, bytes);
    } catch (RuntimeException problem) {
      if (blamesRegistry(problem)) {
        throw new RegistryUnavailableException("the schema registry is unavailable", problem);
      }
      throw new MalformedRecordException("the value cannot be read as " + type.getSimpleName());
    }
    if (!type.isInstance(value)) {
      throw new MalformedRecordException("the value is not a " + type.getSimpleName());
    }
    return type.cast(value);
  }

  static boolean blamesRegistry(Throwable problem) {
    for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
      if (cause instanceof RegistryUnavailableException
          || cause instanceof RetriableException
          || cause instanceof AuthenticationException
          || cause instanceof AuthorizationException
          || cause instanceof InvalidConfigurationException
          || cause instanceof SocketException
          || cause instanceof InterruptedIOException
          || cause instanceof UnknownHostException
          || cause instanceof SSLException
          || isOfLogin(cause)
          || httpStatus(cause) != NOT_FOUND) {
        return true;
      }
    }
    return false;
  }

  /**
   * Tells a failure to get a token. Confluent's class for it is not ours to name, and its cause may
   * be any exception, such as the plain IOException of an endpoint that answers with an error.
   */
  private static boolean isOfLogin(Throwable cause) {
    return LOGIN.matcher(cause.getClass().getName()).find();
  }

  /** Confluent's RestClientException has a status. Anything without one counts as "not found". */
  private static int httpStatus(Throwable cause) {
    try {
      Object status = cause.getClass().getMethod("getStatus").invoke(cause);
      return status instanceof Integer code ? code : NOT_FOUND;
    } catch (ReflectiveOperationException none) {
      return NOT_FOUND;
    }
  }

  @Override
  public Serializer<T> serializer() {
    return serde.serializer();
  }

  @Override
  public Deserializer<T> deserializer() {
    return this;
  }

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {
    // Configured once, in load.
  }

  @Override
  public void close() {
    serde.close();
  }
}
