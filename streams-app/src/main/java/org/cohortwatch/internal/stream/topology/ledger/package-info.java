/**
 * The first half of the topology. It checks each input, remembers what its key contributed, and
 * sends the difference to the stratum. It uses the changes, the meters and the topics.
 */
package org.cohortwatch.internal.stream.topology.ledger;
