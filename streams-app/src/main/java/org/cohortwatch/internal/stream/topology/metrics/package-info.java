/** The topology's Micrometer meters. No label holds a stratum, so the label sets stay bounded. */
package org.cohortwatch.internal.stream.topology.metrics;
