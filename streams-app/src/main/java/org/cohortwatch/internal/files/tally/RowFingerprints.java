package org.cohortwatch.internal.files.tally;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.cohortwatch.internal.files.decoding.Limits;
import org.jspecify.annotations.Nullable;

/**
 * A sorted bag of 64-bit numbers, one for each of millions of people. Past a million they are kept
 * in a temporary file, so that the heap holds one bit for each. First {@link #add}, then {@link
 * #seal}, then ask.
 */
public final class RowFingerprints implements AutoCloseable {

  private static final int RUN = 1 << 20;

  /** As many as one mapping of a file can hold. */
  private static final int CAPACITY = 250_000_000;

  private final int runLength;
  private final BitSet claimed = new BitSet();
  private long[] pending = new long[16];
  private int pendingCount;
  private int size;
  private @Nullable FileChannel file;
  private LongBuffer sorted = LongBuffer.allocate(0);

  public RowFingerprints() {
    this(RUN);
  }

  RowFingerprints(int runLength) {
    this.runLength = runLength;
  }

  public void add(long value) {
    Limits.check("the files", size + 1L, CAPACITY, "people");
    if (pendingCount == runLength) {
      Uncheck.run(this::spill);
    } else if (pendingCount == pending.length) {
      pending = Arrays.copyOf(pending, 2 * pendingCount);
    }
    pending[pendingCount++] = value;
    size++;
  }

  /** Sorts what was added. */
  public void seal() {
    if (file == null) {
      Arrays.sort(pending, 0, pendingCount);
      sorted = LongBuffer.wrap(pending, 0, pendingCount);
    } else {
      Uncheck.accept(this::merge, file);
    }
  }

  public int size() {
    return size;
  }

  /** Returns the value at a position of the sorted bag. */
  public long get(int position) {
    return sorted.get(position);
  }

  /** Returns the first position of a value, or -1. */
  public int indexOf(long value) {
    return search(value, false);
  }

  /** Copies of a value are claimed from the left, so the first free one can be bisected too. */
  private int search(long value, boolean free) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      long found = sorted.get(middle);
      if (found < value || (free && found == value && claimed.get(middle))) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < size && sorted.get(low) == value ? low : -1;
  }

  boolean hasRepeats() {
    return IntStream.range(1, size).anyMatch(i -> sorted.get(i) == sorted.get(i - 1));
  }

  /** Takes one copy of a value, and returns how many were taken before; -1 if none is left. */
  public int claim(long value) {
    int free = search(value, true);
    if (free < 0) {
      return -1;
    }
    claimed.set(free);
    return free > 0 && sorted.get(free - 1) == value ? free - indexOf(value) : 0;
  }

  /** Puts back all that was claimed. */
  void release() {
    claimed.clear();
  }

  private void spill() throws IOException {
    Arrays.sort(pending, 0, pendingCount);
    ByteBuffer bytes = ByteBuffer.allocate(pendingCount * Long.BYTES);
    bytes.asLongBuffer().put(pending, 0, pendingCount);
    pendingCount = 0;
    if (file == null) {
      Path path = Files.createTempFile("cohortwatch-", ".tmp");
      file = FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE);
    }
    while (bytes.hasRemaining()) {
      file.write(bytes);
    }
  }

  /** Merges the sorted runs in the first half of the file into its second half. */
  private void merge(FileChannel spilled) throws IOException {
    spill();
    pending = new long[0];
    long bytes = (long) size * Long.BYTES;
    LongBuffer runs = spilled.map(MapMode.READ_ONLY, 0, bytes).asLongBuffer();
    sorted = spilled.map(MapMode.READ_WRITE, bytes, bytes).asLongBuffer();
    PriorityQueue<LongBuffer> heads =
        new PriorityQueue<>(Comparator.comparingLong(run -> run.get(run.position())));
    for (int start = 0; start < size; start += runLength) {
      heads.add(runs.slice(start, Math.min(runLength, size - start)));
    }
    for (LongBuffer run = heads.poll(); run != null; run = heads.poll()) {
      sorted.put(run.get());
      if (run.hasRemaining()) {
        heads.add(run);
      }
    }
  }

  @Override
  public void close() {
    if (file != null) {
      Uncheck.run(file::close);
    }
  }
}
