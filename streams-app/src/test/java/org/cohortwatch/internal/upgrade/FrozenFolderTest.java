package org.cohortwatch.internal.upgrade;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.cohortwatch.internal.upgrade.Contents.CLOSED_YEAR;
import static org.cohortwatch.internal.upgrade.Contents.FOLLOWED;
import static org.cohortwatch.internal.upgrade.Contents.LISTED;
import static org.cohortwatch.internal.upgrade.Contents.PEOPLE;
import static org.cohortwatch.internal.upgrade.Contents.REGROUPED;
import static org.cohortwatch.internal.upgrade.Contents.WATCHED;
import static org.cohortwatch.internal.upgrade.FormatTwoContents.MISPLACED;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.kafka.common.utils.Utils;
import org.cohortwatch.avro.Alert;
import org.cohortwatch.avro.AlertKind;
import org.cohortwatch.avro.AlertStatus;
import org.cohortwatch.avro.Fit;
import org.cohortwatch.internal.base.kafka.Topic;
import org.cohortwatch.internal.base.kafka.TopicReader;
import org.cohortwatch.internal.commands.cli.Main;
import org.cohortwatch.internal.testing.Sender;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** If one of these fails, users' data no longer opens: mend the code, and never the fixture. */
class FrozenFolderTest {

  @TempDir private Path folder;

  private void unpack(int format) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(getClass().getResourceAsStream("format-" + format + ".zip"))) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void carriesOnFromItsStores(int format) throws IOException {
    unpack(format);
    Path witness = Files.createFile(folder.resolve("state/cohortwatch/witness"));
    assertCarriesOn(format);
    assertThat(witness).as("the stores were opened, not thrown away").exists();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void carriesOnFromItsChangelogsAlone(int format) throws IOException {
    unpack(format);
    Utils.delete(folder.resolve("state").toFile());
    assertCarriesOn(format);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void isRebuiltFromItsInputsAfterAReset(int format) throws IOException {
    unpack(format);
    String listed = reset();
    assertThat(listed.lines())
        .contains("alerts", "cohortwatch-ledger-v1-changelog")
        .doesNotContain("cases");
    assertThat(reset("--yes")).isEqualTo(listed);
    try (AllInOne monitor = new AllInOne(folder)) {
      monitor.awaitFit(LISTED, "its cases", fit -> fit.getCases() == PEOPLE);
      monitor.awaitFit(FOLLOWED, "its time", fit -> hasLives(fit, PEOPLE));
      monitor.awaitFit(
          WATCHED, "its alert", fit -> fit.getOpenAlerts() == 1 && fit.getWaitingFor() != null);
      assertThat(raised(monitor)).hasSize(1);
      if (format >= 2) {
        monitor.awaitFit(MISPLACED, "two cases", fit -> fit.getCases() == 2);
        assertNoticeIsStillReviewed(monitor);
      }
      assertFitsAreNumberedInOrder(monitor);
    }
  }

  private void assertCarriesOn(int format) {
    try (AllInOne monitor = new AllInOne(folder)) {
      List<Alert> alerts = raised(monitor);
      Set<String> segments = watchedSegments(monitor);
      assertThat(alerts).hasSize(1);
      assertThat(segments).isNotEmpty();

      Sender sender = monitor.sender();
      sender.send(Topic.CASES, "case-0", Contents.listedCase(0));
      sender.send(Topic.CASES, "case-1", Contents.listedCase(20));
      sender.send(Topic.CASES, "case-2", null);
      sender.send(Topic.FOLLOW_UPS, "life-0", Contents.life(0));
      sender.send(Topic.FOLLOW_UPS, "life-1", null);
      sender.send(Topic.CASE_COUNTS, "second", null);
      Contents.sendYear(sender, CLOSED_YEAR + 1);

      monitor.awaitFit(LISTED, "one case less", fit -> fit.getCases() == PEOPLE - 1);
      monitor.awaitFit(FOLLOWED, "one life less", fit -> hasLives(fit, PEOPLE - 1));
      monitor.awaitFit(
          REGROUPED, "the held block", fit -> fit.getCases() == 301 && fit.getHeldBlocks() == 0);
      monitor.awaitFit(
          WATCHED,
          "the release in effect, and the alert still open",
          fit ->
              Objects.equals(fit.getClosedThroughYear(), CLOSED_YEAR + 1)
                  && fit.getOpenAlerts() == 1);
      assertThat(raised(monitor)).isEqualTo(alerts);
      assertThat(monitor.read(Topic.ALERTS))
          .map(entry -> (Alert) entry.value())
          .as("the present test confirms the alert under its id")
          .anyMatch(
              alert ->
                  alert.getId().equals(alerts.get(0).getId()) && alert.getKind() == AlertKind.PEAK);
      assertThat(watchedSegments(monitor)).isEqualTo(segments);
      if (format >= 2) {
        assertFormatTwoCarriesOn(monitor);
      }
      assertFitsAreNumberedInOrder(monitor);
    }
  }

  private static void assertFormatTwoCarriesOn(AllInOne monitor) {
    monitor.sendCaseTo(1, MISPLACED + 0, null);
    monitor.awaitFit(MISPLACED, "one case less", fit -> fit.getCases() == 1);
    FormatTwoContents.sendYear(monitor.sender(), FormatTwoContents.CLOSED_YEAR + 1);
    FormatTwoContents.release(monitor, FormatTwoContents.CLOSED_YEAR + 1);
    assertThat(FormatTwoContents.notices(monitor)).hasSize(1);
    assertNoticeIsStillReviewed(monitor);
  }

  private static void assertNoticeIsStillReviewed(AllInOne monitor) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(monitor.get("/api/inbox?stratum=" + FormatTwoContents.SCREENED))
                    .contains("\"reviewed\":true", FormatTwoContents.NOTE));
  }

  private String reset(String... options) {
    List<String> args = new ArrayList<>(List.of("reset", "--data-dir", folder.toString()));
    args.addAll(List.of(options));
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit = Main.run(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new));
    assertThat(exit).as(err.toString()).isEqualTo(0);
    return out.toString();
  }

  private static boolean hasLives(Fit fit, int people) {
    return fit.getCases() == people && Math.abs(fit.getPersonYears() - 4 * people) < 1e-4;
  }

  private static void assertFitsAreNumberedInOrder(AllInOne monitor) {
    Map<String, Long> last = new HashMap<>();
    for (TopicReader.Entry entry : monitor.read(Topic.FITS)) {
      long number = ((Fit) entry.value()).getFit();
      // Compaction takes the oldest fits once the folder is a week old.
      assertThat(number).as(entry.key()).isGreaterThan(last.getOrDefault(entry.key(), 0L));
      last.put(entry.key(), number);
    }
  }

  private static List<Alert> raised(AllInOne monitor) {
    return monitor.read(Topic.ALERTS).stream()
        .map(entry -> (Alert) entry.value())
        .filter(alert -> alert.getStatus() == AlertStatus.RAISED)
        .toList();
  }

  private static Set<String> watchedSegments(AllInOne monitor) {
    Map<String, Object> table = new HashMap<>();
    monitor
        .read(Topic.SEGMENTS)
        .forEach(entry -> table.compute(entry.key(), (key, earlier) -> entry.value()));
    return table.keySet().stream().filter(id -> id.startsWith(WATCHED)).collect(toSet());
  }
}
