package org.cohortwatch.internal.serving.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The survival of one cohort.
 *
 * @param label the cohort, such as "1950-1954", or "All"
 * @param time ascending ages
 * @param survival the share without the event at each of those ages
 * @param lower the lower end of the 95% band at each age; empty if there is no band
 * @param upper its upper end
 * @param median the age at which survival is one half; null if it stays above
 */
public record SurvivalCurve(
    String label,
    List<Double> time,
    List<Double> survival,
    List<Double> lower,
    List<Double> upper,
    @Nullable Double median) {}
