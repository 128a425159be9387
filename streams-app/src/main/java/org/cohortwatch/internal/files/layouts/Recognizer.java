package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Archive;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.Scratch;
import org.cohortwatch.internal.files.decoding.Sheet;
import org.cohortwatch.internal.files.decoding.Signature;
import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.files.decoding.TextSheet;
import org.cohortwatch.internal.files.decoding.Workbook;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.settings.Measure;
import org.cohortwatch.internal.files.tally.Account;
import org.jspecify.annotations.Nullable;

/** Tells a file's layout from its first rows. Its name plays no part. */
public final class Recognizer {

  static final int HEAD_ROWS = 100;

  private final Job job;
  private final Scratch scratch;

  /** Why the file that is being opened shows no layout, and how many roles its best row has. */
  private String problem = "";

  private int rolesFound;

  public Recognizer(Job job, Scratch scratch) {
    this.job = job;
    this.scratch = scratch;
  }

  /** Returns what a file holds: one content, or one for each sheet or each file within it. */
  public List<Content> open(Source source, Measure measure) {
    problem = source.name() + ": the file is empty";
    rolesFound = -1;
    List<Content> contents = open(source, measure, job.conventions().sheet(), false);
    if (contents.stream().allMatch(Content.Skipped.class::isInstance)) {
      throw new BadInput(problem);
    }
    return contents;
  }

  private List<Content> open(
      Source source, Measure measure, @Nullable String sheet, boolean unpacked) {
    Signature signature = source.signature();
    Archive archive = signature == Signature.ZIP ? Archive.of(source, scratch) : null;
    if (archive != null && archive.isWorkbook()) {
      return sheets(Workbook.xlsx(archive, sheet, scratch), measure);
    }
    if (archive != null && !unpacked) {
      List<Source> members = archive.members(scratch);
      List<Source> named =
          members.stream().filter(file -> file.name().endsWith("/" + sheet)).toList();
      return (named.isEmpty() ? members : named)
          .stream()
              .flatMap(file -> open(file, measure, named.isEmpty() ? sheet : null, true).stream())
              .toList();
    }
    return switch (signature) {
      case TEXT -> List.of(text(source, measure));
      case XML -> List.of(people(NaaccrXml.header(source, job)));
      case OLD_WORKBOOK -> sheets(Workbook.xls(source, sheet), measure);
      case GZIP, ZIP ->
          throw new BadInput(source.name() + ": it is compressed twice; unpack it once");
      default -> {
        problem = source.name() + ": " + signature.advice();
        yield List.of(skipped(source.name(), "it is " + signature.advice()));
      }
    };
  }

  private Content text(Source source, Measure measure) {
    Optional<SeerDictionary> dictionary = SeerDictionary.beside(source);
    BadInput failure = null;
    for (Sheet reading : TextSheet.readings(source, job.conventions().charset())) {
      Supplier<Content> found;
      try {
        found = recognise(dictionary.map(codes -> codes.decode(reading)).orElse(reading), measure);
      } catch (BadInput e) {
        // Cut at the wrong separator, a sound file can seem to have stray quotes.
        failure = failure == null ? e : failure;
        continue;
      }
      if (found != null) {
        return found.get();
      }
    }
    if (failure != null) {
      throw failure;
    }
    return skipped(source.name(), "it shows no known layout");
  }

  private List<Content> sheets(List<Sheet> sheets, Measure measure) {
    List<Content> contents = new ArrayList<>();
    for (Sheet sheet : sheets) {
      Supplier<Content> found = recognise(sheet, measure);
      contents.add(found != null ? found.get() : skipped(sheet.name(), "it shows no known layout"));
    }
    return contents;
  }

  private Content skipped(String name, String reason) {
    Account account = job.account(name);
    account.takenFor("left out, as " + reason);
    return new Content.Skipped(account);
  }

  /** The header is the last row before the data that fits a layout: a title can fit one too. */
  private @Nullable Supplier<Content> recognise(Sheet stored, Measure measure) {
    Sheet sheet = job.labels().apply(stored);
    List<Line> head = sheet.head(Header.SAMPLE_ROWS);
    Optional<Flattening> nci = NciApcTable.of(sheet, head);
    if (nci.isPresent()) {
      return () -> table(nci.get(), measure);
    }
    Supplier<Content> found = null;
    for (int i = 0; i < Math.min(head.size(), HEAD_ROWS); i++) {
      Header header = new Header(sheet, head, i, job.conventions().columns());
      List<String> cells = head.get(i).filled();
      boolean hasNumber =
          cells.size() > 1 && cells.stream().anyMatch(cell -> cell.matches("\\d[-\\d.,]*"));
      boolean isData = found != null && (hasNumber || Header.looksLikeData(head.get(i)));
      Supplier<Content> fitting = header.matchesItsRows() ? layout(header, isData, measure) : null;
      if (isData && fitting == null) {
        break;
      }
      found = fitting != null ? fitting : found;
      consider(header);
    }
    return found;
  }

  /** Below a header, a row of numbers can only be the next row of a cross-table's header. */
  private @Nullable Supplier<Content> layout(Header header, boolean isData, Measure measure) {
    if (!isData && PersonRows.fits(header)) {
      return () -> people(header);
    }
    boolean plain =
        header.hasOne(Role.AGE)
            && header.hasOne(Role.PERIOD)
            && Stream.of(Role.CASES, Role.PERSON_YEARS, Role.COUNT).anyMatch(header::hasOne);
    Optional<Flattening> crosstab =
        plain ? Optional.empty() : WhoTable.of(header).or(() -> Crosstab.of(header, isData, job));
    if (crosstab.isPresent() || isData) {
      return crosstab.isPresent() ? () -> table(crosstab.get(), measure) : null;
    }
    if (AgeListing.fits(header)) {
      return () -> {
        Body body = new Body(Flattening.none(header), job);
        return new Content.Cases(body.account(), new AgeListing(body)::read);
      };
    }
    Flattening labelled = Stubs.ofLongTable(header);
    return LongTable.fits(labelled.flat()) ? () -> table(labelled, measure) : null;
  }

  private Content people(Header header) {
    PersonRows rows = new PersonRows(new Body(Flattening.none(header), job));
    return new Content.Lives(rows.account(), rows);
  }

  private Content table(Flattening flattening, Measure measure) {
    Body body = new Body(flattening, job);
    return new Content.Counts(body.account(), new LongTable(body, measure)::read);
  }

  /** Keeps the row that comes closest to being a header, for the message if none is one. */
  private void consider(Header header) {
    List<Role> roles = Arrays.stream(Role.values()).filter(header::has).toList();
    if (roles.size() > rolesFound) {
      rolesFound = roles.size();
      problem =
          header.sheet().name()
              + (roles.isEmpty()
                  ? ": no header of a known layout is in the first " + HEAD_ROWS + " rows"
                  : ", line " + header.line() + ": the only columns known by name are " + roles)
              + "; a table needs two of age, period and cohort, with cases or person_years, and"
              + " people need birth with diagnosis, or with exit and event; name the columns with --column ROLE=HEADER";
    }
  }
}
