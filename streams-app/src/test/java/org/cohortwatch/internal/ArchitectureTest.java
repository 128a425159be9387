package org.cohortwatch.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

  private static final String ESTIMATOR = "org.cohortwatch.estimator.";
  private static final String APP = "org.cohortwatch.internal.";

  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.cohortwatch");

  /** Each package of the estimator, and those that it may use. All may use the shared numbers. */
  private static final Map<String, List<String>> ESTIMATOR_LAYERS =
      Map.ofEntries(
          Map.entry("internal.numbers", List.of()),
          Map.entry("lexis", List.of()),
          Map.entry("internal.solver", List.of("lexis")),
          Map.entry("fit", List.of("lexis", "internal.solver")),
          Map.entry("simulate", List.of("lexis", "internal.solver", "fit")),
          Map.entry("trends", List.of("lexis", "internal.solver")),
          Map.entry("surveillance", List.of("lexis", "internal.solver")),
          Map.entry("internal.track", List.of("lexis", "fit")),
          Map.entry("internal.watch", List.of("lexis", "surveillance")),
          Map.entry(
              "internal.step",
              List.of(
                  "lexis",
                  "internal.solver",
                  "fit",
                  "internal.track",
                  "internal.watch",
                  "surveillance")));

  /** Each package of the application, and those that it may use. All may use the support. */
  private static final Map<String, List<String>> APP_LAYERS =
      Map.ofEntries(
          Map.entry("base.support", List.of()),
          Map.entry("base.config", List.of()),
          Map.entry("base.kafka", List.of("base.config")),
          Map.entry("base.embedded", List.of("base")),
          Map.entry("files", List.of()),
          Map.entry("stream.output", List.of("base.config", "base.kafka")),
          Map.entry("stream.topology", List.of("base.config", "base.kafka", "stream.output")),
          Map.entry("stream.monitor", List.of("base.config", "base.kafka", "stream.topology")),
          Map.entry("serving.view", List.of()),
          Map.entry("serving.report", List.of("serving.view")),
          Map.entry("serving.web", List.of("base", "stream.output", "serving.view")),
          Map.entry("serving.delivery", List.of("base.config", "base.kafka")),
          Map.entry("commands.trends", List.of("base.config", "files")),
          Map.entry("commands.ingest", List.of("base.config", "base.kafka", "files")),
          Map.entry("commands.fit", List.of("files", "stream.output", "serving.report")),
          Map.entry(
              "commands.replay",
              List.of("base.config", "base.kafka", "files", "stream.output", "serving.report")),
          Map.entry(
              "commands.serve",
              List.of("base", "stream.monitor", "serving.web", "serving.delivery")),
          Map.entry(
              "commands.demo", List.of("base.kafka", "files", "stream.output", "commands.serve")),
          Map.entry("commands.cli", List.of("base", "files", "stream", "serving", "commands")));

  @Test
  void theEstimatorKnowsNeitherKafkaNorFiles() {
    noClasses()
        .that()
        .resideInAPackage(ESTIMATOR + ".")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..",
            "org.apache.avro..",
            "com.fasterxml..",
            "org.slf4j..",
            "java.nio.file..",
            "java.net..",
            APP + ".",
            "org.cohortwatch.avro..",
            "org.cohortwatch.wire..")
        .check(CODE);
  }

  @Test
  void theReadersAndTheReportKnowNoKafka() {
    noClasses()
        .that()
        .resideInAnyPackage(APP + "files..", APP + "serving.view..", APP + "serving.report..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.kafka..")
        .check(CODE);
  }

  @Test
  void packagesUseOnlyThoseBelowThem() {
    checkLayers(ESTIMATOR, ESTIMATOR_LAYERS, "internal.numbers");
    checkLayers(APP, APP_LAYERS, "base.support");
  }

  @Test
  void everyPackageHasAPlaceInTheLayers() {
    classes()
        .that()
        .resideInAnyPackage(ESTIMATOR + ".", APP + ".")
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .resideInAnyPackage(
            Stream.of(
                    patterns(ESTIMATOR, ESTIMATOR_LAYERS.keySet().stream()),
                    patterns(APP, APP_LAYERS.keySet().stream()))
                .flatMap(names -> names)
                .toArray(String[]::new))
        .check(CODE);
  }

  @Test
  void noTwoClassesShareAName() {
    Map<String, List<JavaClass>> byName =
        CODE.stream()
            .filter(type -> type.isTopLevelClass() && !type.getPackageName().endsWith(".avro"))
            .filter(type -> !type.getSimpleName().equals("package-info"))
            .collect(Collectors.groupingBy(JavaClass::getSimpleName));

    assertThat(byName.values())
        .filteredOn(types -> types.size() > 1)
        .map(Object::toString)
        .isEmpty();
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("org.cohortwatch.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void nothingUsesTheInternalsOfKafkaStreams() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.kafka.streams..internals..")
        .check(CODE);
  }

  private static void checkLayers(String root, Map<String, List<String>> layers, String shared) {
    layers.forEach(
        (layer, below) ->
            noClasses()
                .that()
                .resideInAPackage(root + layer + "..")
                .should()
                .dependOnClassesThat(
                    JavaClass.Predicates.resideInAPackage(root + ".")
                        .and(
                            JavaClass.Predicates.resideOutsideOfPackages(
                                patterns(
                                        root,
                                        Stream.concat(Stream.of(layer, shared), below.stream()))
                                    .toArray(String[]::new))))
                .allowEmptyShould(true)
                .check(CODE));
  }

  private static Stream<String> patterns(String root, Stream<String> names) {
    return names.map(name -> root + name + "..");
  }
}
