/**
 * The Kafka Streams topology: inputs, ledger, changes, strata, outputs. Its processors move data;
 * the thinking is in the estimator. It uses the settings, the topics and the output records.
 */
package org.cohortwatch.internal.stream.topology;
