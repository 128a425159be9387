package org.cohortwatch.internal.files.decoding;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.cohortwatch.internal.base.support.BadInput;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a source, and enforces the limit on a line's length.
 *
 * <p>A byte-order mark decides the encoding, then the user's word, then the NULs of UTF-16. Failing
 * those it is UTF-8, in which bytes that are not valid are read as windows-1252 if they make
 * Western European text. No byte is ever replaced by a question mark.
 */
final class TextReader extends Reader {

  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final String WESTERN_SIGNS = "\u00a0–—‘’“”„«»°±§†‡…€×·©®²´•";
  private static final int LOOKAHEAD_BYTES = 8;
  private static final ByteOrderMark[] MARKS = {
    ByteOrderMark.UTF_8,
    ByteOrderMark.UTF_16LE,
    ByteOrderMark.UTF_16BE,
    ByteOrderMark.UTF_32LE,
    ByteOrderMark.UTF_32BE
  };

  private final String name;
  private final BOMInputStream in;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
  private final CharBuffer chars = CharBuffer.allocate((1 << 16) + LOOKAHEAD_BYTES).flip();
  private final CharsetDecoder decoder;
  private final boolean mayBeWestern;
  private boolean sawWestern;
  private boolean ended;
  private char last = '\n';
  private long line = 1;
  private int lineLength;

  TextReader(String name, InputStream stored, @Nullable Charset stated) throws IOException {
    this.name = name;
    in = BOMInputStream.builder().setInputStream(stored).setByteOrderMarks(MARKS).get();
    fill();
    Charset declared = in.hasBOM() ? Charset.forName(in.getBOMCharsetName()) : stated;
    Charset known = declared != null ? declared : unmarkedUtf16();
    decoder = (known == null ? UTF_8 : known).newDecoder();
    mayBeWestern = known == null;
  }

  /** Names the encoding of what has been read so far. */
  String encoding() {
    return sawWestern
        ? "taken for windows-1252; --encoding names another"
        : decoder.charset().name();
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decode();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private void fill() throws IOException {
    bytes.compact();
    int count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < bytes.remaining();
    bytes.position(bytes.position() + count).flip();
  }

  private void decode() throws IOException {
    if (!ended && bytes.remaining() < LOOKAHEAD_BYTES) {
      fill();
    }
    chars.clear();
    CoderResult result = decoder.decode(bytes, chars, ended);
    countLines(0);
    if (result.isError() && (ended || bytes.remaining() >= LOOKAHEAD_BYTES)) {
      int from = chars.position();
      chars.put(westernRun());
      countLines(from);
    }
    chars.flip();
  }

  private void countLines(int from) {
    char[] text = chars.array();
    for (int i = from, end = chars.position(); i < end; i++) {
      char next = text[i];
      if (next == '\n' || next == '\r') {
        line += next == '\n' && last == '\r' ? 0 : 1;
        lineLength = 0;
      } else if (++lineLength > Limits.LINE_CHARACTERS) {
        throw Limits.exceeded(name + ", line " + line, Limits.LINE_CHARACTERS, "characters");
      }
      last = next;
    }
  }

  /**
   * Western text has its accents one or two at a time, among plain letters; other scripts don't.
   */
  private String westernRun() {
    int start = bytes.position();
    int end = start;
    while (end < bytes.limit() && bytes.get(end) < 0 && end - start < LOOKAHEAD_BYTES) {
      end++;
    }
    String run = new String(bytes.array(), start, end - start, WESTERN);
    char next = end < bytes.limit() ? (char) bytes.get(end) : '\n';
    long letters = run.chars().filter(TextReader::isWesternLetter).count();
    long signs = run.chars().filter(sign -> WESTERN_SIGNS.indexOf(sign) >= 0).count();
    boolean inWord = isPlainLetter(last) || isPlainLetter(next) || (run.equals("à") && last == ' ');
    boolean western = letters + signs == run.length() && (letters == 0 || (letters <= 2 && inWord));
    if (!mayBeWestern || run.isEmpty() || run.length() > 3 || !western) {
      throw new BadInput(
          "%s, line %s: the text is not in %s; name its encoding with --encoding, such as windows-1251, GBK or Shift_JIS"
              .formatted(name, line, mayBeWestern ? "UTF-8 or windows-1252" : decoder.charset()));
    }
    bytes.position(end);
    sawWestern = true;
    return run;
  }

  private static boolean isWesternLetter(int letter) {
    return (letter >= 'À' && letter <= 'ÿ' && Character.isLetter(letter))
        || "µºªœŒšŠžŽ".indexOf(letter) >= 0;
  }

  private static boolean isPlainLetter(char letter) {
    return letter < 128 && Character.isLetter(letter);
  }

  private @Nullable Charset unmarkedUtf16() {
    int pairs = Math.min(bytes.limit(), 200) / 2;
    int[] nuls = new int[2];
    for (int i = 0; i < 2 * pairs; i++) {
      nuls[i % 2] += bytes.get(i) == 0 ? 1 : 0;
    }
    if (Math.abs(nuls[0] - nuls[1]) <= pairs / 2) {
      return null;
    }
    return nuls[0] > nuls[1] ? UTF_16BE : UTF_16LE;
  }
}
