package org.cohortwatch.internal.stream.topology.refit;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.cohortwatch.estimator.internal.step.StratumState;
import org.cohortwatch.estimator.internal.step.Views;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.stream.output.TrendIndex;
import org.cohortwatch.internal.stream.topology.changes.Packer;
import org.cohortwatch.internal.stream.topology.changes.Unpacker;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of a stratum's analysis: a {@link Document} as deflated JSON. It reads the
 * documents of every release, and writes the newest.
 *
 * @param surfaceParts how many parts the surfaces topic holds for each year
 * @param trends what the trends topic holds
 */
record StoredAnalysis(StratumState state, Map<Integer, Integer> surfaceParts, TrendIndex trends) {

  private static final ObjectMapper JSON = new ObjectMapper();

  private static final int VERSION = 2;

  /** Renaming a component of this or of any record within it changes the stored format. */
  record Document(
      int version,
      long fit,
      Views views,
      StoredWatch watch,
      @Nullable Integer closedThroughYear,
      Map<Integer, Integer> surfaceParts,
      TrendIndex trends) {}

  /** Release 1.0 wrote no version. */
  record FirstDocument(FirstState state, Map<Integer, Integer> surfaceParts) {

    Document upgraded() {
      return new Document(
          VERSION,
          state.fit,
          state.views,
          state.watch.upgraded(),
          state.closedThroughYear,
          surfaceParts,
          TrendIndex.EMPTY);
    }
  }

  record FirstState(
      long fit, Views views, FormatOneWatch watch, @Nullable Integer closedThroughYear) {}

  static StoredAnalysis read(byte[] stored) {
    if (stored.length == 0) {
      return new StoredAnalysis(StratumState.initial(), Map.of(), TrendIndex.EMPTY);
    }
    byte[] deflated = new Unpacker(stored).bytes();
    try (InputStream json = new InflaterInputStream(new ByteArrayInputStream(deflated))) {
      Document document = parse(json.readAllBytes());
      StoredWatch watch = document.watch;
      return new StoredAnalysis(
          new StratumState(
              document.fit,
              document.views,
              watch.toState(),
              document.closedThroughYear,
              watch.toOpenYears()),
          document.surfaceParts,
          document.trends);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  /** The version is the first field, so the rest is parsed only once. */
  private static Document parse(byte[] json) throws IOException {
    try (JsonParser start = JSON.createParser(json)) {
      start.nextToken();
      int version = "version".equals(start.nextFieldName()) ? start.nextIntValue(0) : 1;
      if (version > VERSION) {
        throw new Failure(
            "the stored analysis has version %d, and this release reads up to %d; run a newer release"
                .formatted(version, VERSION));
      }
      return version == 1
          ? JSON.readValue(json, FirstDocument.class).upgraded()
          : JSON.readValue(json, Document.class);
    }
  }

  byte[] toBytes() {
    Document document =
        new Document(
            VERSION,
            state.fit(),
            state.views(),
            StoredWatch.of(state.watch(), state.openYears()),
            state.closedThroughYear(),
            surfaceParts,
            trends);
    ByteArrayOutputStream deflated = new ByteArrayOutputStream();
    try {
      JSON.writeValue(new DeflaterOutputStream(deflated), document);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return new Packer().bytes(deflated.toByteArray()).toBytes();
  }
}
