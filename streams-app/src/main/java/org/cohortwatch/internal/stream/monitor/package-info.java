/**
 * The running service: the topology on Kafka Streams, with the web server, the webhook and perhaps
 * an embedded cluster around it. Only the commands and the demo use it.
 */
package org.cohortwatch.internal.stream.monitor;
