package org.cohortwatch.internal.commands.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.LoggerFactory;

/** Until it is closed, turns the log up to DEBUG and searches it for a text instead of printing. */
final class LogWatch extends UnsynchronizedAppenderBase<ILoggingEvent> implements AutoCloseable {

  private final Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
  private final Logger ours = (Logger) LoggerFactory.getLogger("org.cohortwatch");
  private final Appender<ILoggingEvent> console = root.getAppender("stderr");
  private final Level rootLevel = root.getLevel();
  private final Level ourLevel = ours.getLevel();
  private final List<String> matches = new CopyOnWriteArrayList<>();
  private final AtomicLong eventsSeen = new AtomicLong();
  private final String sought;

  LogWatch(String sought) {
    this.sought = sought;
    start();
    root.detachAppender(console);
    root.addAppender(this);
    root.setLevel(Level.DEBUG);
    ours.setLevel(Level.DEBUG);
  }

  List<String> matches() {
    return matches;
  }

  long eventsSeen() {
    return eventsSeen.get();
  }

  @Override
  protected void append(ILoggingEvent event) {
    eventsSeen.incrementAndGet();
    StringBuilder text =
        new StringBuilder(event.getLoggerName() + ": " + event.getFormattedMessage());
    for (IThrowableProxy cause = event.getThrowableProxy();
        cause != null;
        cause = cause.getCause()) {
      text.append(": ").append(cause.getMessage());
    }
    if (text.indexOf(sought) >= 0) {
      matches.add(text.toString());
    }
  }

  @Override
  public void close() {
    root.setLevel(rootLevel);
    ours.setLevel(ourLevel);
    root.detachAppender(this);
    root.addAppender(console);
  }
}
