/**
 * Brokers, a registry and monitors as separate processes on loopback, for the fault drill and the
 * stream benchmark. It uses the product as a user would, through its main class and its topics.
 */
package org.cohortwatch.internal.testing;
