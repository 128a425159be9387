package org.cohortwatch.internal.commands.ingest;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.cohortwatch.internal.base.kafka.Recency;
import org.jspecify.annotations.Nullable;

/** The latest record of each of millions of numbered people, in a temporary file. */
final class LatestPeople implements AutoCloseable {

  private static final int SLOT_BYTES = 32;
  private static final int SLOTS_IN_A_MAPPING = 1 << 24;
  private static final int FILLED = 1;
  private static final int WITHDRAWAL = 2;
  private static final int COUNTED = 4;
  private static final int EVENT = 8;
  private static final int IN_SCOPE = 16;

  /**
   * What a comparison needs of a person.
   *
   * @param stratum its place among the strata of the ingest
   * @param content a hash of all that was sent
   */
  record Held(int stratum, boolean inScope, boolean event, int days, long content) {}

  private final FileChannel file;
  private final List<ByteBuffer> mappings = new ArrayList<>();

  LatestPeople(int size) {
    try {
      file =
          FileChannel.open(
              Files.createTempFile("cohortwatch-", ".tmp"), READ, WRITE, DELETE_ON_CLOSE);
      for (long first = 0; first < size; first += SLOTS_IN_A_MAPPING) {
        long slots = Math.min(SLOTS_IN_A_MAPPING, size - first);
        mappings.add(file.map(MapMode.READ_WRITE, first * SLOT_BYTES, slots * SLOT_BYTES));
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  /** Keeps a record if it is the person's latest so far. Null is one that does not count. */
  void offer(int position, Recency recency, @Nullable Held held) {
    ByteBuffer slot = slot(position);
    int flags = slot.get();
    if (has(flags, FILLED)
        && !recency.replaces(new Recency(slot.getInt(), slot.getLong(), has(flags, WITHDRAWAL)))) {
      return;
    }
    flags = FILLED | (recency.withdrawal() ? WITHDRAWAL : 0);
    if (held != null) {
      flags |= COUNTED | (held.event ? EVENT : 0) | (held.inScope ? IN_SCOPE : 0);
    }
    slot.rewind().put((byte) flags).putInt(recency.partition()).putLong(recency.timeMillis());
    if (held != null) {
      slot.putInt(held.stratum).putInt(held.days).putLong(held.content);
    }
  }

  @Nullable Held get(int position) {
    ByteBuffer slot = slot(position);
    int flags = slot.get();
    slot.position(slot.position() + Integer.BYTES + Long.BYTES);
    return has(flags, COUNTED)
        ? new Held(
            slot.getInt(), has(flags, IN_SCOPE), has(flags, EVENT), slot.getInt(), slot.getLong())
        : null;
  }

  private ByteBuffer slot(int position) {
    return mappings
        .get(position / SLOTS_IN_A_MAPPING)
        .slice(position % SLOTS_IN_A_MAPPING * SLOT_BYTES, SLOT_BYTES);
  }

  private static boolean has(int flags, int flag) {
    return (flags & flag) != 0;
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
