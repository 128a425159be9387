/**
 * Decides when a stratum's years are complete enough for alerts: by a release, or by maturity. It
 * touches neither stores nor topics, and is handed the time.
 */
package org.cohortwatch.internal.stream.topology.closing;
