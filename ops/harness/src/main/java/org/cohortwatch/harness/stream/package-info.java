/** The program behind {@code ops/bench stream}: the speed of a real monitor on a real broker. */
package org.cohortwatch.harness.stream;
