/** The programs behind {@code ops/calibrate}: false alerts, delays and the cost of a look. */
package org.cohortwatch.harness.alerts;
