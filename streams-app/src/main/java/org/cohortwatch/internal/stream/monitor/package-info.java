/** Runs the topology on Kafka Streams, and looks after its topics and its local state. */
package org.cohortwatch.internal.stream.monitor;
