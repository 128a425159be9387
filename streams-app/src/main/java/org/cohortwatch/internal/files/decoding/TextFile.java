package org.cohortwatch.internal.files.decoding;

import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOBiConsumer;
import org.jspecify.annotations.Nullable;

/** Cuts a text file into cells in the ways that it might be meant. */
public final class TextFile {

  private static final int SAMPLE_CHARACTERS = 1 << 16;
  private static final Pattern SPACE_BEFORE_QUOTE = Pattern.compile("[,;|\t] +\"");

  /** A first heading such as {@code sex,age,geo\TIME}, whose column holds several labels. */
  private static final Pattern PACKED_LABELS = Pattern.compile("(\\w+,)+\\w+\\\\\\w+\t");

  private static final String SIGNS = "\t;,|";
  private static final List<String> SIGN_NAMES = List.of("tab", "semicolon", "comma", "bar");

  private final Source source;
  private final @Nullable Charset charset;
  private String encoding = "";

  private TextFile(Source source, @Nullable Charset charset) {
    this.source = source;
    this.charset = charset;
  }

  /** Returns the ways to cut a file into cells. The right one is the one that shows a header. */
  public static List<RowSource> readings(Source source, @Nullable Charset charset) {
    String sample = start(source, charset, SAMPLE_CHARACTERS);
    boolean padded = SPACE_BEFORE_QUOTE.matcher(sample).find();
    TextFile text = new TextFile(source, charset);
    List<RowSource> sheets = new ArrayList<>();
    for (int i = 0; i < SIGNS.length(); i++) {
      if (sample.indexOf(SIGNS.charAt(i)) >= 0) {
        sheets.add(text.delimited(SIGNS.charAt(i), padded));
      }
    }
    if (PACKED_LABELS.matcher(sample).lookingAt()) {
      return List.of(sheets.get(0).map(TextFile::unpacked));
    }
    sheets.add(
        text.sheet(RowSource.Kind.SPACES, "aligned text", new AlignedText(true, sample)::scan));
    sheets.add(
        text.sheet(RowSource.Kind.SPACES, "aligned text", new AlignedText(false, sample)::scan));
    return sheets;
  }

  private static Line unpacked(Line line) {
    String[] labels = line.cell(0).replaceFirst("\\\\.*", "").split(",", -1);
    return line.with(Stream.concat(Stream.of(labels), line.cells().stream().skip(1)).toList());
  }

  /** Returns the text of a file, up to a number of characters. */
  public static String start(Source source, @Nullable Charset charset, int characters) {
    StringWriter text = new StringWriter();
    source.read(
        in -> IOUtils.copyLarge(new TextReader(source.name(), in, charset), text, 0, characters));
    return text.toString();
  }

  private RowSource delimited(char sign, boolean padded) {
    return sheet(
        sign == ',' ? RowSource.Kind.COMMAS : RowSource.Kind.OTHER_SIGNS,
        SIGN_NAMES.get(SIGNS.indexOf(sign)) + "-separated",
        (in, visitor) -> new DelimitedText(source.name(), sign, padded).scan(in, visitor));
  }

  private RowSource sheet(
      RowSource.Kind kind, String format, IOBiConsumer<Reader, Predicate<Line>> cutter) {
    Consumer<Predicate<Line>> rows =
        visitor ->
            source.read(
                in -> {
                  TextReader reader = new TextReader(source.name(), in, charset);
                  cutter.accept(reader, visitor);
                  encoding = reader.encoding();
                  return reader;
                });
    return new RowSource(source.name(), "", kind, () -> format + ", " + encoding, rows);
  }
}
