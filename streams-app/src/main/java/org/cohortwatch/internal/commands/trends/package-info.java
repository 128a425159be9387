/**
 * The work of the command {@code trends}: it analyses each stratum of some files, and writes {@code
 * trends.csv} and a summary. It uses the readers and the estimator, and knows no Kafka.
 */
package org.cohortwatch.internal.commands.trends;
