package org.cohortwatch.internal.stream.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.Completeness;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.internal.base.kafka.AvroJson;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.commands.cli.Main;
import org.cohortwatch.internal.stream.topology.Input;
import org.cohortwatch.internal.stream.topology.ToyRegistry;
import org.cohortwatch.internal.stream.topology.ToyRegistry.Cell;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * On the real broker. Each mishap stops half way in a state that looks like a cohort effect, and
 * waits until the monitor has fitted that state.
 */
class LiveAlertsTest {

  @TempDir private static Path folder;
  private static Live live;

  @BeforeAll
  static void start() {
    live = new Live(folder.resolve("data"));
    live.start();
  }

  @AfterAll
  static void stop() {
    live.close();
  }

  @Test
  void periodsSentOneReleaseAtATimeRaiseTheAlertsOfTheBackTest() throws IOException {
    ToyRegistry registry = new ToyRegistry("one at a time", 1990, 2001);
    baseline(registry);
    for (int year = 2000; year <= 2004; year++) {
      live.send(registry.years(year, year));
      live.send(registry.release(year));
      live.awaitClosed(registry.stratum(), year);
    }

    assertThat(liveAlerts(registry))
        .isEqualTo(backTest(registry, 2004))
        .extracting(event -> event.get("id").asText())
        .contains("one at a time/a1", "one at a time/n1");
  }

  @Test
  void aBacklogAfterARestartRaisesWhatItsReleasesWouldHaveOneByOne() throws IOException {
    ToyRegistry quiet = ToyRegistry.quiet("quiet backlog");
    ToyRegistry rising = new ToyRegistry("rising backlog", 1990, 2001);
    baseline(quiet);
    live.stop();
    live.send(rising.years(1990, 1999));
    live.send(rising.release(1999));
    for (int year = 2000; year <= 2004; year++) {
      for (ToyRegistry registry : List.of(quiet, rising)) {
        live.send(registry.years(year, year));
        live.send(Input.release(registry.stratum(), year, null, null));
      }
    }
    live.start();

    live.awaitClosed(quiet.stratum(), 2004);
    live.awaitClosed(rising.stratum(), 2004);

    assertThat(liveAlerts(quiet)).isEmpty();
    assertThat(liveAlerts(rising)).isNotEmpty().isEqualTo(backTest(rising, 2004));
  }

  @Test
  void aSlowLoadOfPeopleSortedByDateOfBirthRaisesNothing() {
    String stratum = "slow load";
    List<Input<?>> people = new ArrayList<>();
    for (int born = 1945; born < 1960; born++) {
      for (int year = 2000; year < 2005; year++) {
        for (int index = 0; index < 30; index++) {
          people.add(
              Input.event(
                  born + "/" + year + "/" + index, stratum, born + "-01-01", year + "-07-01"));
        }
        int age = year - born;
        live.send(Input.personYears(stratum + born + "/" + year, stratum, age, age + 1, year, 1e4));
      }
    }
    live.send(Input.release(stratum, 2004, null, 75e4));
    List<Boolean> lookedLikeAnEffect = new ArrayList<>();
    for (int part = 1; part <= 3; part++) {
      int sent = part * people.size() / 3;
      live.send(people.subList(sent - people.size() / 3, sent));
      Fit fit = live.awaitFit(stratum, latest -> latest.getCases() == sent);
      lookedLikeAnEffect.add(!fit.getProvisionalSignals().isEmpty());
    }
    assertThat(lookedLikeAnEffect).contains(true).endsWith(false);
    live.send(Input.release(stratum, 2004, (double) people.size(), null));

    assertThat(live.awaitClosed(stratum, 2004).getOpenAlerts()).isZero();
    assertThat(live.published.all(Topic.ALERTS))
        .extracting(Alert::getStratum)
        .doesNotContain(stratum);
  }

  @Test
  void casesAYearAheadOfTheirPersonYearsRaiseNothing() {
    ToyRegistry registry = ToyRegistry.quiet("cases ahead");
    baseline(registry);
    List<Cell> year = registry.cells(2000, 2000);

    live.send(year.stream().map(registry::cases).toList());
    live.send(Input.release(registry.stratum(), 2000, registry.total(2000, Cell::cases), null));
    Fit ahead = live.awaitClosed(registry.stratum(), 2000);
    live.send(year.stream().map(registry::personYears).toList());
    live.send(
        Input.release(registry.stratum(), 2000, null, registry.total(2000, Cell::personYears)));
    live.awaitFit(
        registry.stratum(),
        fit -> fit.getCases() == registry.total(2000, Cell::cases) && fit.getWaitingFor() == null);

    assertThat(ahead.getCompleteness()).isEqualTo(Completeness.WAITING_FOR_PERSON_YEARS);
    assertThat(liveAlerts(registry)).isEmpty();
  }

  @Test
  void aPopulationThatIsReissuedCohortByCohortRaisesNothing() {
    ToyRegistry registry = ToyRegistry.quiet("reissued");
    baseline(registry);
    double total = registry.total(2000, Cell::personYears);
    List<Cell> doubled =
        registry.cells(1990, 2000).stream()
            .map(cell -> new Cell(cell.age(), cell.year(), cell.cases(), 2 * cell.personYears()))
            .toList();
    List<Cell> first = doubled.stream().filter(LiveAlertsTest::isInBand).toList();

    live.send(registry.years(2000, 2000));
    live.send(first.stream().map(registry::personYears).toList());
    Fit halfWay =
        live.awaitFit(
            registry.stratum(), fit -> fit.getPersonYears() == total + first.size() * 1e5);
    live.send(doubled.stream().map(registry::personYears).toList());
    live.send(
        Input.release(registry.stratum(), 2000, registry.total(2000, Cell::cases), 2 * total));
    live.awaitClosed(registry.stratum(), 2000);

    assertThat(halfWay.getProvisionalSignals()).isNotEmpty();
    assertThat(liveAlerts(registry)).isEmpty();
  }

  @Test
  void aReleaseThatOvertakesItsDataRaisesNothing() {
    ToyRegistry registry = ToyRegistry.quiet("overtaken");
    baseline(registry);
    List<Cell> year = registry.cells(2000, 2000);
    List<Cell> partial =
        year.stream()
            .map(
                cell ->
                    isInBand(cell)
                        ? new Cell(cell.age(), 2000, cell.cases() / 2, cell.personYears())
                        : cell)
            .toList();
    double cases =
        registry.total(1999, Cell::cases) + partial.stream().mapToDouble(Cell::cases).sum();

    live.send(registry.release(2000));
    live.send(registry.inputs(partial));
    Fit halfWay =
        live.awaitFit(
            registry.stratum(),
            fit ->
                fit.getCases() == cases
                    && String.valueOf(fit.getWaitingFor()).contains("announces more cases"));
    live.send(registry.inputs(year));
    live.awaitClosed(registry.stratum(), 2000);

    assertThat(halfWay.getProvisionalSignals()).isNotEmpty();
    assertThat(liveAlerts(registry)).isEmpty();
  }

  private static boolean isInBand(Cell cell) {
    return cell.cohort() >= 1950 && cell.cohort() < 1954;
  }

  private static void baseline(ToyRegistry registry) {
    live.send(registry.years(1990, 1999));
    live.send(registry.release(1999));
    live.awaitClosed(registry.stratum(), 1999);
  }

  /** Returns the alerts, and then the notices. */
  private static List<JsonNode> liveAlerts(ToyRegistry registry) {
    List<String> lines = new ArrayList<>();
    live.published
        .all(Topic.ALERTS)
        .forEach(alert -> lines.add(AvroJson.line(alert.getId(), alert)));
    live.published
        .all(Topic.NOTICES)
        .forEach(notice -> lines.add(AvroJson.line(notice.getId(), notice)));
    return findings(lines).stream()
        .filter(event -> event.get("stratum").asText().equals(registry.stratum()))
        .toList();
  }

  private static List<JsonNode> backTest(ToyRegistry registry, int through) throws IOException {
    Path file =
        Files.writeString(folder.resolve(registry.stratum() + ".csv"), registry.csv(through));
    Path out = folder.resolve(registry.stratum());
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    assertThat(Main.run(nowhere, nowhere, "replay", file.toString(), "--from=2000", "--out=" + out))
        .isZero();
    List<String> lines = new ArrayList<>(Files.readAllLines(out.resolve("alerts.jsonl")));
    lines.addAll(Files.readAllLines(out.resolve("notices.jsonl")));
    return findings(lines);
  }

  /** Leaves out what depends on how many refits fell between the releases. */
  private static List<JsonNode> findings(List<String> lines) {
    List<JsonNode> findings = new ArrayList<>();
    for (String line : lines) {
      try {
        findings.add(
            ((ObjectNode) new ObjectMapper().readTree(line))
                .remove(List.of("fit", "emittedAt", "changePointIds")));
      } catch (IOException unreadable) {
        throw new AssertionError(line, unreadable);
      }
    }
    return findings;
  }
}
