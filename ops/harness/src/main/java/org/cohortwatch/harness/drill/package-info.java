/** The program behind {@code ops/drill}: faults under load, and the audit that follows them. */
package org.cohortwatch.harness.drill;
