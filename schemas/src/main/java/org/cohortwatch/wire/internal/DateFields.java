package org.cohortwatch.wire.internal;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the dates of one record.
 *
 * <p>A bare number does not say what it counts. A small one is days since 1970. Large ones are
 * timestamps, and those of one record are taken to share a unit: the coarsest that puts the largest
 * within some centuries of 1970. Where that could be a misreading, the record is refused.
 */
final class DateFields {

  /** A little more than the days from 1600 to 1970. */
  private static final long MOST_DAYS = 140_000;

  /** Below this a timestamp may be seconds, or milliseconds within four months of 1970. */
  private static final long LEAST_TIMESTAMP = 10_000_000_000L;

  private static final Pattern WITH_TIME =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)[T ]\\d\\d:\\d\\d[\\d:.]*(?:Z|[+-][\\d:]{2,5})?");

  private final long largest;

  /** Takes the values of all the record's date fields. */
  DateFields(Iterable<@Nullable Object> values) {
    long found = 0;
    for (Object value : values) {
      if (value instanceof Long number) {
        found = Math.max(found, size(number));
      }
    }
    largest = found;
  }

  LocalDate read(String field, Object value) {
    if (value instanceof LocalDate date) {
      return date;
    }
    if (value instanceof Long number) {
      return size(number) <= MOST_DAYS ? LocalDate.ofEpochDay(number) : timestamp(field, number);
    }
    if (value instanceof String text) {
      Matcher withTime = WITH_TIME.matcher(text);
      try {
        return LocalDate.parse(
            withTime.matches() ? withTime.group(1) : text, DateTimeFormatter.ISO_LOCAL_DATE);
      } catch (DateTimeParseException invalid) {
        throw new Unreadable(field + " is text, but not a date of the form YYYY-MM-DD");
      }
    }
    throw new Unreadable(field + " is not a date or a timestamp");
  }

  private LocalDate timestamp(String field, long number) {
    TimeUnit unit = unitOf(largest);
    // A time near 1970 looks like one in a coarser unit, unless it is a midnight in this one.
    boolean doubtful = unitOf(size(number)) != unit || size(number) < LEAST_TIMESTAMP;
    if (largest < LEAST_TIMESTAMP || (doubtful && number % unit.convert(1, DAYS) != 0)) {
      throw new Unreadable(
          field + " is a number of an unclear unit; send it as YYYY-MM-DD, or with a schema");
    }
    return LogicalValues.day(number, unit);
  }

  private static TimeUnit unitOf(long size) {
    if (size <= DAYS.toMillis(MOST_DAYS)) {
      return MILLISECONDS;
    }
    return size <= DAYS.toMicros(MOST_DAYS) ? MICROSECONDS : NANOSECONDS;
  }

  private static long size(long number) {
    return Math.abs(Math.max(number, -Long.MAX_VALUE));
  }
}
