package org.cohortwatch.internal.commands.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cohortwatch.internal.base.config.SettingKey;
import org.cohortwatch.internal.base.kafka.Topic;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Fails when something that a release has promised is removed or changed. Additions pass. A release
 * promises them too, in a new file beside those of the earlier ones:
 *
 * <pre>
 * mvn -q test -Dtest=PromisesTest -Dsurefire.failIfNoSpecifiedTests=false -Dpromises.release=1.2.0
 * </pre>
 */
class PromisesTest {

  private static final Path FOLDER = Path.of("src/test/resources");
  private static final String OPEN_API = "/org/cohortwatch/internal/serving/view/page/openapi.json";

  private final Set<String> offered = new TreeSet<>();

  @Test
  void everyPromiseIsStillKept() throws IOException {
    addJavaApi();
    Main.commandLine().getSubcommands().values().forEach(it -> addCommand(it.getCommandSpec()));
    addRoutes();
    addMetrics();
    for (SettingKey key : SettingKey.values()) {
      offered.add("key " + key + (key.fallback() == null ? "" : " = " + key.fallback()));
    }
    for (Topic<?> topic : Topic.ALL) {
      String cleanup = topic.policy().settings().get("cleanup.policy");
      offered.add("topic " + topic + " of " + topic.type().getName() + ", " + cleanup);
    }
    String release = System.getProperty("promises.release");
    if (release != null) {
      Files.write(
          FOLDER.resolve("promises-" + release + ".txt"), offered, StandardOpenOption.CREATE_NEW);
    }
    List<String> promised = new ArrayList<>();
    try (DirectoryStream<Path> releases = Files.newDirectoryStream(FOLDER, "promises*.txt")) {
      for (Path file : releases) {
        promised.addAll(Files.readAllLines(file));
      }
    }
    assertThat(promised).isNotEmpty();
    assertThat(promised)
        .as("promised, but gone or changed")
        .filteredOn(line -> !offered.contains(line))
        .isEmpty();
  }

  /** The generated records are held to their released schemas in their own module. */
  private void addJavaApi() {
    new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("org.cohortwatch.estimator", "org.cohortwatch.wire")
            .stream()
            .filter(type -> !type.getPackageName().contains(".internal"))
            .map(JavaClass::reflect)
            .filter(PromisesTest::isVisible)
            .forEach(this::addType);
  }

  private void addType(Class<?> type) {
    String owner = "java " + type.getName() + ": ";
    offered.add(owner + withoutPackages(type.toGenericString().replace("sealed ", "")));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .map(Type::getTypeName)
        .filter(name -> !name.matches("java\\.lang\\.(Object|Record|Enum.*)"))
        .forEach(name -> offered.add(owner + "is a " + withoutPackages(name)));
    Stream.<Member[]>of(type.getDeclaredConstructors(), type.getMethods(), type.getFields())
        .flatMap(Stream::of)
        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
        .filter(member -> member.getDeclaringClass().getName().startsWith("org.cohortwatch"))
        .filter(member -> !member.getName().matches("equals|hashCode|toString"))
        .forEach(member -> offered.add(owner + signature(member)));
  }

  private void addCommand(CommandSpec command) {
    String owner = "command " + command.name();
    offered.add(owner);
    command.positionalParameters().forEach(it -> offered.add(owner + " takes " + it.arity()));
    for (OptionSpec option : command.options()) {
      String shape =
          (option.arity().min() > 0 ? " VALUE" : "")
              + (option.isMultiValue() ? ", repeatable" : "")
              + (option.required() ? ", required" : "");
      Stream.of(option.names()).forEach(name -> offered.add(owner + " " + name + shape));
    }
  }

  /** The dashboard's tests hold the page to what a running monitor exposes. */
  private void addMetrics() throws IOException {
    for (String line : Files.readAllLines(Path.of("../docs/monitoring.md"))) {
      if (line.startsWith("| `cohortwatch_")) {
        String[] cells = line.replace("`", "").split("\\|", -1);
        offered.add(("metric " + cells[1].strip() + " " + cells[2].strip()).strip());
      }
    }
  }

  private void addRoutes() throws IOException {
    try (InputStream description = Main.class.getResourceAsStream(OPEN_API)) {
      JsonNode api = new ObjectMapper().readTree(description);
      for (var path : api.get("paths").properties()) {
        String route = "route " + path.getKey();
        offered.add(route);
        for (JsonNode parameter : path.getValue().at("/get/parameters")) {
          JsonNode reference = parameter.path("$ref");
          JsonNode defined =
              reference.isTextual() ? api.at(reference.asText().substring(1)) : parameter;
          offered.add(route + " ?" + defined.get("name").asText());
        }
      }
      for (var schema : api.at("/components/schemas").properties()) {
        for (var field : schema.getValue().path("properties").properties()) {
          offered.add("json " + schema.getKey() + "." + field.getKey());
        }
      }
    }
  }

  private static boolean isVisible(Class<?> type) {
    return type == null
        || (Modifier.isPublic(type.getModifiers()) && isVisible(type.getEnclosingClass()));
  }

  private static String signature(Member member) {
    String text =
        member instanceof Field field
            ? field.toGenericString()
            : ((Executable) member).toGenericString();
    return withoutPackages(text.replace(member.getDeclaringClass().getName() + ".", ""))
        .replaceAll("\\b(public|synchronized) ", "");
  }

  private static String withoutPackages(String text) {
    return text.replaceAll("\\b([a-z]\\w*\\.)+(?=[A-Z])", "");
  }
}
