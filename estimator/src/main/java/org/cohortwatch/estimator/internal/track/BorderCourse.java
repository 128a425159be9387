package org.cohortwatch.estimator.internal.track;

import org.cohortwatch.estimator.lexis.Dimension;
import org.jspecify.annotations.Nullable;

/**
 * Where a border runs.
 *
 * @param axis the time scale that varies least along the border, so the one where the rate changes
 * @param at the border's median position on that scale
 * @param spread the standard deviation of its position
 * @param spanAxis the time scale that it runs along; null in one dimension, where the span is 0
 */
public record BorderCourse(
    Dimension axis,
    double at,
    double spread,
    @Nullable Dimension spanAxis,
    double spanFrom,
    double spanTo) {

  /** Tells whether two borders lie in about the same place, for most of the shorter one. */
  boolean follows(BorderCourse other, double cellWidth) {
    double shared = Math.min(spanTo, other.spanTo) - Math.max(spanFrom, other.spanFrom);
    return axis == other.axis
        && Math.abs(at - other.at) <= cellWidth
        && 2 * shared >= Math.min(spanTo - spanFrom, other.spanTo - other.spanFrom);
  }
}
