package org.cohortwatch.internal.base.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.cohortwatch.internal.base.config.HttpListener;
import org.cohortwatch.internal.base.config.Secret;

/**
 * A real broker that demands TLS, a SASL login and {@link Rights}, and a registry that demands a
 * password.
 */
public final class SecuredCluster implements AutoCloseable {

  /** Every password here. */
  public static final String SECRET = "s3cretW0rd";

  public static final String LOGIN_MODULE = PlainLoginModule.class.getName();

  private static final String ADMINISTRATOR = "ann";

  private final Map<String, String> client;
  private final EmbeddedBroker broker;
  private final EmbeddedRegistry registry;

  public SecuredCluster(Path folder) throws Exception {
    String store = selfSigned(folder.resolve("keys.p12"));
    client =
        Map.of(
            "security.protocol",
            "SASL_SSL",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            login(ADMINISTRATOR) + ";",
            "ssl.truststore.location",
            store,
            "ssl.truststore.password",
            SECRET);
    broker =
        EmbeddedBroker.start(
            folder.resolve("kafka"),
            0,
            Map.of(
                "listener.security.protocol.map",
                "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.clients.plain.sasl.jaas.config",
                Stream.concat(Stream.of(ADMINISTRATOR), Rights.USERS.stream())
                    .map(user -> " user_%s=\"%s\"".formatted(user, SECRET))
                    .collect(Collectors.joining("", login(ADMINISTRATOR), ";")),
                "authorizer.class.name",
                StandardAuthorizer.class.getName(),
                "super.users",
                "User:ANONYMOUS;User:" + ADMINISTRATOR,
                "ssl.keystore.location",
                store,
                "ssl.keystore.password",
                SECRET,
                "ssl.truststore.location",
                store,
                "ssl.truststore.password",
                SECRET));
    Map<String, Object> kafka = new HashMap<>(client);
    kafka.put("bootstrap.servers", broker.bootstrapServers());
    try (Admin admin = Admin.create(kafka)) {
      List<AclBinding> rights = Rights.documented();
      admin.createAcls(rights).all().get();
      await()
          .until(() -> admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(rights));
    }
    registry =
        EmbeddedRegistry.start(
            new HttpListener("127.0.0.1", 0, new Secret(SECRET), Set.of()), kafka);
  }

  /** Returns modifiable settings that get in as one of {@link Rights#USERS}. */
  public Map<String, String> settings(String user) {
    Map<String, String> settings = new HashMap<>();
    client.forEach((key, value) -> settings.put("kafka." + key, value));
    settings.put("kafka.sasl.jaas.config", login(user) + ";");
    settings.put("bootstrap.servers", broker.bootstrapServers());
    settings.put("schema.registry.url", registry.url());
    settings.put("schema.registry.basic.auth.user.info", "ann:" + SECRET);
    return settings;
  }

  @Override
  public void close() {
    registry.close();
    broker.close();
  }

  private static String login(String user) {
    return "%s required username=\"%s\" password=\"%s\"".formatted(LOGIN_MODULE, user, SECRET);
  }

  private static String selfSigned(Path store) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of("-genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1".split(" ")));
    command.addAll(List.of("-storepass", SECRET, "-keystore", store.toString()));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    return store.toString();
  }
}
