/**
 * The second half of the topology. It counts changes into the strata, decides which are due, hands
 * them to the workers and publishes what comes back. All of it runs on the stream thread.
 */
package org.cohortwatch.internal.stream.topology.strata;
