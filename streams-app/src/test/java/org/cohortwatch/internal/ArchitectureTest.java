package org.cohortwatch.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

  private static final String ESTIMATOR = "org.cohortwatch.estimator.";
  private static final String APP = "org.cohortwatch.internal.";

  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.cohortwatch");

  /** Each package of the estimator, and those that it may use. */
  private static final Map<String, List<String>> ESTIMATOR_LAYERS =
      Map.ofEntries(
          Map.entry("internal.text", List.of()),
          Map.entry("lexis", List.of("internal.text")),
          Map.entry("internal.solver", List.of("lexis")),
          Map.entry("fit", List.of("internal.text", "lexis", "internal.solver")),
          Map.entry("simulate", List.of("lexis", "internal.solver", "fit")),
          Map.entry("trends", List.of("internal.text", "lexis", "internal.solver")),
          Map.entry("internal.track", List.of("lexis", "fit")),
          Map.entry("internal.watch", List.of("internal.text", "lexis", "surveillance")),
          Map.entry("surveillance", List.of("internal.text", "lexis")),
          Map.entry(
              "internal.step",
              List.of(
                  "lexis",
                  "internal.solver",
                  "fit",
                  "internal.track",
                  "internal.watch",
                  "surveillance")));

  /** Each package of the application but the commands, and those that it may use. */
  private static final Map<String, List<String>> APP_LAYERS =
      Map.ofEntries(
          Map.entry("support", List.of()),
          Map.entry("view", List.of()),
          Map.entry("config", List.of("support")),
          Map.entry("files", List.of("support")),
          Map.entry("report", List.of("view")),
          Map.entry("kafka", List.of("support", "config")),
          Map.entry("embedded", List.of("support", "config", "kafka")),
          Map.entry("output", List.of("support", "config", "kafka")),
          Map.entry("trends", List.of("support", "config", "files")),
          Map.entry("delivery", List.of("support", "config", "kafka")),
          Map.entry("web", List.of("support", "config", "kafka", "embedded", "output", "view")),
          Map.entry("ingest", List.of("support", "config", "kafka", "files")),
          Map.entry("analysis", List.of("support", "files", "output", "report")),
          Map.entry("replay", List.of("support", "config", "kafka", "files", "output", "report")),
          Map.entry("topology", List.of("support", "config", "kafka", "output")),
          Map.entry(
              "monitor",
              List.of("support", "config", "kafka", "embedded", "topology", "web", "delivery")),
          Map.entry("demo", List.of("support", "kafka", "files", "output", "monitor")));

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
        .resideInAnyPackage(APP + "files..", APP + "view..", APP + "report..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.kafka..")
        .check(CODE);
  }

  @Test
  void packagesUseOnlyThoseBelowThem() {
    checkLayers(ESTIMATOR, ESTIMATOR_LAYERS);
    checkLayers(APP, APP_LAYERS);
  }

  @Test
  void everyPackageHasAPlaceInTheLayers() {
    classes()
        .that()
        .resideInAnyPackage(ESTIMATOR + ".", APP + ".")
        .should()
        .resideInAnyPackage(
            Stream.of(
                    patterns(ESTIMATOR, ESTIMATOR_LAYERS.keySet().stream()),
                    patterns(APP, APP_LAYERS.keySet().stream()),
                    Stream.of(APP + "cli.."))
                .flatMap(names -> names)
                .toArray(String[]::new))
        .check(CODE);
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

  private static void checkLayers(String root, Map<String, List<String>> layers) {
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
                                patterns(root, Stream.concat(Stream.of(layer), below.stream()))
                                    .toArray(String[]::new))))
                .allowEmptyShould(true)
                .check(CODE));
  }

  private static Stream<String> patterns(String root, Stream<String> names) {
    return names.map(name -> root + name + "..");
  }
}
