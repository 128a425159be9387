/** From input records to output records: the topology, its records, and Kafka Streams around it. */
package org.cohortwatch.internal.stream;
