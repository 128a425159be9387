/**
 * The work of the {@code fit} command: one estimate for each stratum, and its files. It uses the
 * estimator, {@code files}, {@code output} and {@code report}, and no broker.
 */
package org.cohortwatch.internal.commands.fit;
