/** Brokers, registries and monitors as processes on loopback, and the printing of results. */
package org.cohortwatch.harness.rig;
