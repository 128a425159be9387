/**
 * The two ends of the estimator's step: its settings, and the records of the output topics that it
 * gives. It uses the estimator, the settings and the names of the topics, but no broker or store.
 */
package org.cohortwatch.internal.stream.output;
