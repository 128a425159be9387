package org.cohortwatch.internal.files.layouts;

import java.io.IOException;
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
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Counted;
import org.cohortwatch.internal.files.decoding.Limits;
import org.cohortwatch.internal.files.decoding.Line;
import org.cohortwatch.internal.files.decoding.Sheet;
import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.files.labels.Role;
import org.cohortwatch.internal.files.labels.Topic;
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

  private static final Map<String, String> SEXES =
      Map.of("1", "Male", "2", "Female", "9", "", "", "");
  private static final int DEEPEST = 50;
  private static final int MOST_TUMOURS = 10_000;

  private record Tumour(long line, Map<String, String> items) {}

  private final Source source;
  private final List<String> ids;
  private final Set<String> missing;
  private final Predicate<Line> visitor;
  private final Map<String, String> ofFile = new HashMap<>();
  private final Map<String, String> ofPatient = new HashMap<>();
  private final List<Tumour> tumours = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private Map<String, String> level = ofFile;
  private @Nullable String item;
  private int depth;
  private long eventStart;
  private boolean wanted = true;

  private NaaccrXml(
      Source source, List<String> ids, Collection<String> asked, Predicate<Line> visitor) {
    this.source = source;
    this.ids = ids;
    this.missing = new TreeSet<>(asked);
    this.visitor = visitor;
  }

  /** Returns the header of the listing. {@code --by} and {@code --where} can add any other item. */
  static Header header(Source source, Job job) {
    Map<String, String> names = new LinkedHashMap<>();
    Stream.of(
            List.of("sex", "site"),
            Objects.requireNonNullElse(job.selection().by(), List.<String>of()),
            job.selection().where().keySet())
        .flatMap(Collection::stream)
        .forEach(name -> names.putIfAbsent(Topic.keyOf(name), name));
    List<String> asked = names.keySet().stream().skip(2).toList();
    ITEMS.forEach(name -> names.putIfAbsent(Topic.keyOf(name), name));
    names.put("primarysite", "topography code");
    List<String> ids = List.copyOf(names.keySet());
    Sheet sheet =
        new Sheet(
            source.name(),
            "",
            Sheet.Kind.STRUCTURE,
            () -> "NAACCR XML, one case to a tumour",
            visitor ->
                new NaaccrXml(source, ids, asked, visitor).scan(job.conventions().charset()));
    return new Header(
        job.labels().apply(sheet),
        List.of(new Line(0, List.copyOf(names.values()))),
        0,
        Map.of(
            Role.ID,
            List.of(ITEMS.get(0)),
            Role.BIRTH,
            List.of(ITEMS.get(1)),
            Role.DIAGNOSIS,
            List.of(ITEMS.get(2))));
  }

  private void scan(@Nullable Charset charset) {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    long line = 1;
    try (Counted in = new Counted(source.open(), this::requireShortEvent, () -> {})) {
      XMLStreamReader xml =
          charset == null
              ? factory.createXMLStreamReader(in)
              : factory.createXMLStreamReader(new InputStreamReader(in, charset));
      while (wanted && xml.hasNext()) {
        eventStart = in.count();
        int event = xml.next();
        line = xml.getLocation().getLineNumber();
        handle(event, xml, line);
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    } catch (XMLStreamException | RuntimeException e) {
      // The parser reads text lazily, and then wraps its error, whose words quote the file.
      if (e instanceof RuntimeException other && !(e.getCause() instanceof XMLStreamException)) {
        throw other;
      }
      throw new BadInput(
          source.name()
              + ", line "
              + line
              + ": the XML is malformed, cut short or not in the encoding that it declares (see --encoding)",
          e);
    }
    if (wanted && !missing.isEmpty()) {
      throw new BadInput(
          source.name() + ": no tumour has an item whose naaccrId is " + Words.some(missing, 1));
    }
  }

  private void requireShortEvent(long bytes) {
    if (bytes - eventStart > 4L * Limits.LINE_CHARACTERS) {
      throw Limits.exceeded(source.name(), Limits.LINE_CHARACTERS, "characters in an element");
    }
  }

  private void handle(int event, XMLStreamReader xml, long line) {
    switch (event) {
      case XMLStreamConstants.DTD, XMLStreamConstants.ENTITY_REFERENCE ->
          throw new BadInput(
              source.name() + ", line " + line + ": XML with a DOCTYPE or entities is not read");
      case XMLStreamConstants.START_ELEMENT -> start(xml, line);
      case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
        if (item != null && text.length() < Limits.LINE_CHARACTERS) {
          text.append(xml.getText());
        }
      }
      case XMLStreamConstants.END_ELEMENT -> end(xml.getLocalName());
      default -> {}
    }
  }

  private void start(XMLStreamReader xml, long line) {
    String name = xml.getLocalName();
    if (++depth == 1 && !name.equals("NaaccrData")) {
      throw new BadInput(
          source.name() + ": XML that is not NAACCR's; its root element is " + Words.quote(name));
    }
    if (depth > DEEPEST || tumours.size() > MOST_TUMOURS) {
      throw depth > DEEPEST
          ? Limits.exceeded(source.name() + ", line " + line, DEEPEST, "nested elements")
          : Limits.exceeded(source.name() + ", line " + line, MOST_TUMOURS, "tumours of a patient");
    }
    if (name.equals("Patient")) {
      level = ofPatient;
    } else if (name.equals("Tumor")) {
      level = new HashMap<>();
      tumours.add(new Tumour(line, level));
    } else if (name.equals("Item")) {
      String id = String.valueOf(xml.getAttributeValue(null, "naaccrId")).toLowerCase(Locale.ROOT);
      item = ids.contains(id) || id.equals("sexassignedatbirth") ? id : null;
      text.setLength(0);
    }
  }

  private void end(String name) {
    depth--;
    if (name.equals("Item") && item != null) {
      level.put(item, text.toString().strip());
      missing.remove(item);
      item = null;
    } else if (name.equals("Tumor")) {
      level = ofPatient;
    } else if (name.equals("Patient") || depth == 0) {
      for (Tumour tumour : tumours) {
        ofPatient.forEach(tumour.items::putIfAbsent);
        ofFile.forEach(tumour.items::putIfAbsent);
        wanted =
            wanted
                && visitor.test(
                    new Line(tumour.line, ids.stream().map(id -> cell(id, tumour.items)).toList()));
      }
      tumours.clear();
      ofPatient.clear();
      level = ofFile;
    }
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
