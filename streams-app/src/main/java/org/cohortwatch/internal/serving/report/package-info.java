/**
 * Writes {@code report.html}: the dashboard's page and its data in one file. It uses {@code view},
 * the Avro records and the estimator.
 */
package org.cohortwatch.internal.serving.report;
