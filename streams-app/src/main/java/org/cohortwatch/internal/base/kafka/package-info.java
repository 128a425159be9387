/**
 * The topics, and the clients that reach them. It uses {@code config}, {@code support} and the
 * schemas, and knows nothing of the topology.
 */
package org.cohortwatch.internal.base.kafka;
