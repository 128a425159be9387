/**
 * Tells the outside of committed alerts and notices: one JSON post for each event, and digests for
 * Slack, Teams and e-mail. It reads the topics like any other consumer, uses the settings, and
 * knows nothing of the topology.
 */
package org.cohortwatch.internal.serving.delivery;
