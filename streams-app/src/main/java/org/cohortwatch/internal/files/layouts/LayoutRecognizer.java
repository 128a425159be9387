package org.cohortwatch.internal.files.layouts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Archive;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.RowSource;
import org.cohortwatch.internal.files.decoding.Scratch;
import org.cohortwatch.internal.files.decoding.Signature;
import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.files.decoding.TextFile;
import org.cohortwatch.internal.files.decoding.Workbook;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.settings.FileMeasure;
import org.cohortwatch.internal.files.tally.CheckedTable;
import org.cohortwatch.internal.files.tally.PersonTally;
import org.jspecify.annotations.Nullable;

/** Tells each file's layout from its first rows, and keeps a reader for it. Names play no part. */
public final class LayoutRecognizer {

  static final int HEAD_ROWS = 100;

  private final ReadingContext context;
  private final Scratch scratch;
  private final List<LongTable> tables = new ArrayList<>();
  private final List<AgeListing> listings = new ArrayList<>();
  private final List<PersonRows> personFiles = new ArrayList<>();

  /** Why the file that is being opened shows no layout, and how many roles its best row has. */
  private String problem = "";

  private int rolesFound;

  public LayoutRecognizer(ReadingContext context, Scratch scratch) {
    this.context = context;
    this.scratch = scratch;
  }

  /** Looks at a file, or at each sheet or file within it. One of them must have a known layout. */
  public void open(Source source, FileMeasure measure) {
    problem = source.name() + ": the file is empty";
    rolesFound = -1;
    int known = tables.size() + listings.size() + personFiles.size();
    open(source, measure, context.conventions().sheet(), false);
    if (known == tables.size() + listings.size() + personFiles.size()) {
      throw new BadInput(problem);
    }
  }

  private void open(Source source, FileMeasure measure, @Nullable String sheet, boolean unpacked) {
    Consumer<RowSource> addSheet = tab -> keep(tab.name(), recognise(tab, measure));
    Signature signature = source.signature();
    Archive archive = signature == Signature.ZIP ? Archive.of(source, scratch) : null;
    if (archive != null && archive.isWorkbook()) {
      Workbook.xlsx(archive, sheet, scratch).forEach(addSheet);
    } else if (archive != null && !unpacked) {
      List<Source> members = archive.members(scratch);
      List<Source> named =
          members.stream().filter(file -> file.name().endsWith("/" + sheet)).toList();
      for (Source file : named.isEmpty() ? members : named) {
        open(file, measure, named.isEmpty() ? sheet : null, true);
      }
    } else {
      switch (signature) {
        case TEXT -> keep(source.name(), recogniseText(source, measure));
        case XML -> addPeople(NaaccrXml.header(source, context));
        case OLD_WORKBOOK -> Workbook.xls(source, sheet).forEach(addSheet);
        case GZIP, ZIP ->
            throw new BadInput(source.name() + ": it is compressed twice; unpack it once");
        default -> {
          problem = source.name() + ": " + signature.advice();
          context.openAccount(source.name()).takenFor("left out, as it is " + signature.advice());
        }
      }
    }
  }

  /**
   * Reads all that was opened: tables first, as a population decides the strata of listed cases.
   */
  public List<CheckedTable> read(PersonTally people) {
    boolean hasPopulation = tables.stream().anyMatch(LongTable::hasPopulation);
    List<CheckedTable> parts = new ArrayList<>();
    tables.forEach(table -> parts.addAll(table.read(!hasPopulation)));
    List<CheckedTable> populations = parts.stream().filter(CheckedTable::isPopulation).toList();
    listings.forEach(listing -> parts.add(listing.read(populations)));
    parts.addAll(
        people.tally(personFiles.stream().map(file -> file.personFile(populations)).toList()));
    return parts;
  }

  private void keep(String name, @Nullable Runnable addReader) {
    if (addReader == null) {
      context.openAccount(name).takenFor("left out, as it shows no known layout");
    } else {
      addReader.run();
    }
  }

  private @Nullable Runnable recogniseText(Source source, FileMeasure measure) {
    Optional<SeerDictionary> dictionary = SeerDictionary.beside(source);
    BadInput failure = null;
    for (RowSource reading : TextFile.readings(source, context.conventions().charset())) {
      try {
        Runnable found =
            recognise(dictionary.map(codes -> codes.decode(reading)).orElse(reading), measure);
        if (found != null) {
          return found;
        }
      } catch (BadInput e) {
        // Cut at the wrong separator, a sound file can seem to have stray quotes.
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
    return null;
  }

  /**
   * Returns the step that adds the sheet's reader, or null. The header is the last row before the
   * data that fits a layout: a title can fit one too.
   */
  private @Nullable Runnable recognise(RowSource stored, FileMeasure measure) {
    RowSource sheet = context.labels().apply(stored);
    List<Line> head = sheet.head(Header.SAMPLE_ROWS);
    Optional<Flattening> nci = NciApcTable.of(sheet, head);
    if (nci.isPresent()) {
      return tableOf(nci.get(), measure);
    }
    Runnable found = null;
    for (int i = 0; i < Math.min(head.size(), HEAD_ROWS); i++) {
      Header header = new Header(sheet, head, i, context.conventions().columns());
      List<String> cells = head.get(i).filled();
      boolean hasNumber =
          cells.size() > 1 && cells.stream().anyMatch(cell -> cell.matches("\\d[-\\d.,]*"));
      boolean isData = found != null && (hasNumber || Header.looksLikeData(head.get(i)));
      Runnable fitting = header.matchesItsRows() ? layout(header, isData, measure) : null;
      if (isData && fitting == null) {
        break;
      }
      found = fitting != null ? fitting : found;
      consider(header);
    }
    return found;
  }

  /** Below a header, a row of numbers can only be the next row of a cross-table's header. */
  private @Nullable Runnable layout(Header header, boolean isData, FileMeasure measure) {
    if (!isData && PersonRows.fits(header)) {
      return () -> addPeople(header);
    }
    boolean plain =
        header.hasOne(Role.AGE)
            && header.hasOne(Role.PERIOD)
            && Stream.of(Role.CASES, Role.PERSON_YEARS, Role.COUNT).anyMatch(header::hasOne);
    Optional<Flattening> crosstab =
        plain ? Optional.empty() : WhoTable.of(header).or(() -> Crosstab.of(header, isData));
    if (crosstab.isPresent() || isData) {
      return crosstab.isPresent() ? tableOf(crosstab.get(), measure) : null;
    }
    if (AgeListing.fits(header)) {
      return () ->
          listings.add(new AgeListing(new DataRows(Flattening.none(header), context, true)));
    }
    Flattening labelled = RowLabels.ofLongTable(header);
    return LongTable.fits(labelled.flat()) ? tableOf(labelled, measure) : null;
  }

  private void addPeople(Header header) {
    personFiles.add(new PersonRows(new DataRows(Flattening.none(header), context, true)));
  }

  private Runnable tableOf(Flattening flattening, FileMeasure measure) {
    return () -> tables.add(new LongTable(new DataRows(flattening, context, false), measure));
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
