/**
 * The work that is done off the stream thread: from a snapshot of a stratum to its encoded updates.
 * It touches no store, and forwards nothing.
 */
package org.cohortwatch.internal.stream.topology.refit;
