/**
 * Sends what was read from files to a monitor's input topics, and withdraws what an older release
 * of the same data left there. It uses {@code files}, {@code kafka}, {@code support} and {@code
 * lexis}.
 */
package org.cohortwatch.internal.commands.ingest;
