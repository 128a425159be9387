/**
 * Back-tests files without Kafka, through the same step and the same records as the topology. It
 * uses the files, the output records and the report.
 */
package org.cohortwatch.internal.commands.replay;
