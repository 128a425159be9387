package org.cohortwatch.internal.files.decoding;

import java.io.InputStream;
import java.util.function.LongConsumer;
import org.apache.commons.io.input.ProxyInputStream;

/** A stream that reports how many bytes have been read from it. */
public final class CountingStream extends ProxyInputStream {

  private final LongConsumer onRead;
  private long count;

  public CountingStream(InputStream in, LongConsumer onRead) {
    super(in);
    this.onRead = onRead;
  }

  public long count() {
    return count;
  }

  @Override
  protected void afterRead(int read) {
    count += Math.max(read, 0);
    onRead.accept(count);
  }
}
