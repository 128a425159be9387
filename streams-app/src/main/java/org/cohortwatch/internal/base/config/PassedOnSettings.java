package org.cohortwatch.internal.base.config;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.streams.StreamsConfig;

/** The families of keys that are handed to other software, checked against its own definitions. */
enum PassedOnSettings {
  KAFKA("kafka."),
  STREAMS("streams."),
  TOPIC("topic.config."),
  REGISTRY_TLS("schema.registry.ssl."),
  SERDE("serde.config.");

  private static final String FIXED = "exact counting depends on it";

  /** Keys that cannot be passed on, and why not. */
  private static final Map<String, String> RESERVED =
      Map.ofEntries(
          Map.entry("bootstrap.servers", "use " + SettingKey.BOOTSTRAP_SERVERS),
          Map.entry("application.id", "use " + SettingKey.APPLICATION_ID),
          Map.entry("group.id", "use " + SettingKey.APPLICATION_ID),
          Map.entry("group.instance.id", "use " + SettingKey.INSTANCE_ID),
          Map.entry("state.dir", "use " + SettingKey.DATA_DIR),
          Map.entry("num.stream.threads", "use " + SettingKey.STREAM_THREADS),
          Map.entry("key.serializer", "keys are strings"),
          Map.entry("key.deserializer", "keys are strings"),
          Map.entry("value.serializer", "use " + SettingKey.SERDE_CLASS),
          Map.entry("value.deserializer", "use " + SettingKey.SERDE_CLASS),
          Map.entry("group.protocol", "quick restarts and `reset` depend on the classic one"),
          Map.entry("errors.dead.letter.queue.topic.name", "it would copy people's dates"),
          Map.entry("default.deserialization.exception.handler", FIXED),
          Map.entry("default.production.exception.handler", FIXED),
          Map.entry("deserialization.exception.handler", FIXED),
          Map.entry("processing.exception.handler", FIXED),
          Map.entry("production.exception.handler", FIXED),
          Map.entry("topic.cleanup.policy", FIXED),
          Map.entry("topic.delete.retention.ms", FIXED),
          Map.entry("topic.retention.bytes", FIXED),
          Map.entry("topic.retention.ms", FIXED),
          Map.entry("acks", FIXED),
          Map.entry("auto.offset.reset", FIXED),
          Map.entry("enable.auto.commit", FIXED),
          Map.entry("enable.idempotence", FIXED),
          Map.entry("isolation.level", FIXED),
          Map.entry("partitioner.class", FIXED),
          Map.entry("partitioner.ignore.keys", FIXED),
          Map.entry("processing.guarantee", FIXED),
          Map.entry("transactional.id", FIXED));

  private final String prefix;

  PassedOnSettings(String prefix) {
    this.prefix = prefix;
  }

  static Optional<PassedOnSettings> familyOf(String key) {
    return Arrays.stream(values()).filter(family -> key.startsWith(family.prefix)).findFirst();
  }

  String withoutPrefix(String key) {
    return key.substring(prefix.length());
  }

  /** Refuses a key that the other software lacks, and a value that it would refuse. */
  void check(RawSetting setting) {
    String name = withoutPrefix(setting.key());
    if (this == SERDE || name.startsWith("config.providers")) {
      return;
    }
    if (this == TOPIC) {
      // The broker checks these: which it takes is the very thing that differs between clusters.
      if (name.equals("cleanup.policy")) {
        throw setting.refused("cannot be set: " + FIXED);
      }
    } else if (this == REGISTRY_TLS) {
      check(setting, "ssl." + name, Stream.of(new ConfigDef().withClientSslSupport()));
    } else if (this == KAFKA) {
      check(setting, name, clients());
    } else if (name.startsWith("topic.")) {
      refuseReserved(setting, name);
    } else {
      String bare = name.replaceFirst("^((main\\.|restore\\.)?consumer|producer|admin)\\.", "");
      check(setting, bare, Stream.concat(Stream.of(StreamsConfig.configDef()), clients()));
    }
  }

  private static void check(RawSetting setting, String name, Stream<ConfigDef> definitions) {
    refuseReserved(setting, name);
    List<ConfigDef.ConfigKey> found =
        definitions.flatMap(all -> Stream.ofNullable(all.configKeys().get(name))).toList();
    if (found.isEmpty()) {
      throw setting.refused("is not a setting: Kafka has no " + name);
    }
    // A config provider fills in ${...} later.
    if (!setting.value().contains("${")) {
      checkValue(setting, found.get(0));
    }
  }

  private static void refuseReserved(RawSetting setting, String name) {
    if (RESERVED.containsKey(name)) {
      throw setting.refused("cannot be set: " + RESERVED.get(name));
    }
  }

  private static void checkValue(RawSetting setting, ConfigDef.ConfigKey definition) {
    try {
      Object value = ConfigDef.parseType(definition.name, setting.value(), definition.type);
      if (definition.validator != null) {
        definition.validator.ensureValid(definition.name, value);
      }
      if (definition.name.equals(SaslConfigs.SASL_JAAS_CONFIG)) {
        JaasContext.loadClientContext(Map.of(definition.name, value));
      }
    } catch (IllegalArgumentException invalid) {
      // Kafka's own message would quote the text, password and all.
      throw setting.refused("must read: LOGIN_MODULE required NAME=\"VALUE\" ...;");
    } catch (ConfigException invalid) {
      String allowed = definition.validator == null ? "" : ", " + definition.validator;
      throw setting.refused("is not what Kafka expects: " + definition.type + allowed);
    }
  }

  private static Stream<ConfigDef> clients() {
    return Stream.of(
        ProducerConfig.configDef(), ConsumerConfig.configDef(), AdminClientConfig.configDef());
  }
}
