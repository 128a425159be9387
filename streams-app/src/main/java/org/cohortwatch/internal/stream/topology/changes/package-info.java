/**
 * The changes that the ledger sends to a stratum, and the binary form that they and the stores use.
 * It uses the Lexis types and Kafka's serde interface.
 */
package org.cohortwatch.internal.stream.topology.changes;
