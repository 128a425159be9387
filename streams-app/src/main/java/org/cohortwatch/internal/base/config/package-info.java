/**
 * The settings: read from a file, the environment and the command line, checked, and grouped. It
 * uses {@code support}, the estimator's {@code lexis}, and Kafka's definitions of its own keys.
 */
package org.cohortwatch.internal.base.config;
