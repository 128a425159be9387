/** The speed and the accuracy of the estimator and of the trends, without Kafka. */
package org.cohortwatch.harness.estimator;
