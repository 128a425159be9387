package org.cohortwatch.internal.files.layouts;

import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.CountingStream;
import org.cohortwatch.internal.files.decoding.Limits;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.RowSource;
import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.files.labels.ColumnKind;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.Words;
import org.jspecify.annotations.Nullable;

/**
 * Streams a NAACCR XML file as a case listing, with a row for each tumour. Its site is the first
 * three characters of the primary site. Entities are never expanded.
 */
final class NaaccrXml {

  /** Beside sex and site, the items that tell one tumour from another. */
  private static final List<String> ITEMS =
      List.of(
          "patientIdNumber",
          "dateOfBirth",
          "dateOfDiagnosis",
          "ageAtDiagnosis",
          "registryId",
          "tumorRecordNumber",
          "sequenceNumberCentral",
          "laterality",
          "histologicTypeIcdO3");

  private static final Map<Role, List<String>> ROLES =
      Map.of(
          Role.ID, List.of(ITEMS.get(0)),
          Role.BIRTH, List.of(ITEMS.get(1)),
          Role.DIAGNOSIS, List.of(ITEMS.get(2)));
  private static final Map<String, String> SEXES =
      Map.of("1", "Male", "2", "Female", "9", "", "", "");
  private static final int DEEPEST = 50;
  private static final int MOST_TUMOURS = 10_000;

  private record Tumour(long line, Map<String, String> items) {}

  private final Source source;
  private final List<String> ids;
  private final Set<String> missing;
  private final Predicate<Line> visitor;
  private final List<Tumour> tumours = new ArrayList<>();
  private long bytesRead;
  private long eventStart;
  private long line = 1;
  private boolean wanted = true;

  private NaaccrXml(
      Source source, List<String> ids, Collection<String> asked, Predicate<Line> visitor) {
    this.source = source;
    this.ids = ids;
    this.missing = new TreeSet<>(asked);
    this.visitor = visitor;
  }

  /** Returns the header of the listing. {@code --by} and {@code --where} can add any other item. */
  static Header header(Source source, ReadingContext context) {
    Map<String, String> names = new LinkedHashMap<>();
    Stream.of(
            List.of("sex", "site"),
            Objects.requireNonNullElse(context.selection().by(), List.<String>of()),
            context.selection().where().keySet())
        .flatMap(Collection::stream)
        .forEach(name -> names.putIfAbsent(ColumnKind.keyOf(name), name));
    List<String> asked = names.keySet().stream().skip(2).toList();
    ITEMS.forEach(name -> names.putIfAbsent(ColumnKind.keyOf(name), name));
    names.put("primarysite", "topography code");
    List<String> ids = List.copyOf(names.keySet());
    Charset charset = context.conventions().charset();
    Consumer<Predicate<Line>> rows =
        visitor -> source.read(in -> new NaaccrXml(source, ids, asked, visitor).scan(in, charset));
    String format = "NAACCR XML, one case to a tumour";
    RowSource sheet =
        new RowSource(source.name(), "", RowSource.Kind.STRUCTURE, () -> format, rows);
    Line header = new Line(0, List.copyOf(names.values()));
    return new Header(context.labels().apply(sheet), List.of(header), 0, ROLES);
  }

  /** Tells whether the visitor wanted all the rows. */
  private boolean scan(InputStream stored, @Nullable Charset charset) {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    InputStream in = new CountingStream(stored, this::requireShortEvent);
    try {
      XMLStreamReader xml =
          charset == null
              ? factory.createXMLStreamReader(in)
              : factory.createXMLStreamReader(new InputStreamReader(in, charset));
      while (wanted && xml.hasNext()) {
        if (next(xml) == XMLStreamConstants.START_ELEMENT) {
          readElement(xml, new HashMap<>(), 1);
        }
      }
    } catch (XMLStreamException | RuntimeException e) {
      // The parser reads text lazily, and then wraps its error, whose words quote the file.
      if (e instanceof RuntimeException other && !(e.getCause() instanceof XMLStreamException)) {
        throw other;
      }
      throw new BadInput(
          place()
              + ": the XML is malformed, cut short or not in the encoding that it declares (see --encoding)",
          e);
    }
    if (wanted && !missing.isEmpty()) {
      throw new BadInput(
          source.name() + ": no tumour has an item whose naaccrId is " + Words.some(missing, 1));
    }
    return wanted;
  }

  /** A character takes up to four bytes. */
  private void requireShortEvent(long bytes) {
    bytesRead = bytes;
    long characters = (bytes - eventStart) / 4;
    Limits.check(source.name(), characters, Limits.LINE_CHARACTERS, "characters in an element");
  }

  private int next(XMLStreamReader xml) throws XMLStreamException {
    eventStart = bytesRead;
    int event = xml.next();
    line = xml.getLocation().getLineNumber();
    if (event == XMLStreamConstants.DTD || event == XMLStreamConstants.ENTITY_REFERENCE) {
      throw new BadInput(place() + ": XML with a DOCTYPE or entities is not read");
    }
    return event;
  }

  /** Reads an element to its end. Items go to the tumour, the patient or the file around them. */
  private void readElement(XMLStreamReader xml, Map<String, String> outer, int depth)
      throws XMLStreamException {
    String name = xml.getLocalName();
    if (depth == 1 && !name.equals("NaaccrData")) {
      throw new BadInput(
          source.name() + ": XML that is not NAACCR's; its root element is " + Words.quote(name));
    }
    if (depth > DEEPEST || tumours.size() > MOST_TUMOURS) {
      Limits.check(place(), depth, DEEPEST, "nested elements");
      throw Limits.exceeded(place(), MOST_TUMOURS, "tumours of a patient");
    }
    Map<String, String> items =
        name.equals("Patient") || name.equals("Tumor") ? new HashMap<>() : outer;
    if (name.equals("Tumor")) {
      tumours.add(new Tumour(line, items));
    }
    String id = String.valueOf(xml.getAttributeValue(null, "naaccrId")).toLowerCase(Locale.ROOT);
    boolean kept = name.equals("Item") && (ids.contains(id) || id.equals("sexassignedatbirth"));
    StringBuilder text = new StringBuilder();
    while (wanted && next(xml) != XMLStreamConstants.END_ELEMENT) {
      boolean isText = xml.isCharacters() || xml.getEventType() == XMLStreamConstants.CDATA;
      if (xml.isStartElement()) {
        readElement(xml, items, depth + 1);
      } else if (kept && isText && text.length() < Limits.LINE_CHARACTERS) {
        text.append(xml.getText());
      }
    }
    if (kept) {
      items.put(id, text.toString().strip());
      missing.remove(id);
    } else if (name.equals("Patient") || depth == 1) {
      visitTumours(items, outer);
    }
  }

  private void visitTumours(Map<String, String> ofPatient, Map<String, String> ofFile) {
    for (Tumour tumour : tumours) {
      ofPatient.forEach(tumour.items::putIfAbsent);
      ofFile.forEach(tumour.items::putIfAbsent);
      List<String> cells = ids.stream().map(id -> cell(id, tumour.items)).toList();
      wanted = wanted && visitor.test(new Line(tumour.line, cells));
    }
    tumours.clear();
  }

  private String place() {
    return source.name() + ", line " + line;
  }

  private static String cell(String id, Map<String, String> items) {
    String own = items.getOrDefault(id.equals("site") ? "primarysite" : id, "");
    return switch (id) {
      case "sex" ->
          SEXES.getOrDefault(
              own.isEmpty() ? items.getOrDefault("sexassignedatbirth", "") : own, "Other");
      case "site" -> own.substring(0, Math.min(3, own.length()));
      // Nines stand for the unknown parts of a date, so that a year is never a decimal year.
      case "dateofbirth", "dateofdiagnosis" ->
          own.matches("(\\d{4}(\\d\\d)?)?") ? (own + "99999999").substring(0, 8) : own;
      default -> own;
    };
  }
}
