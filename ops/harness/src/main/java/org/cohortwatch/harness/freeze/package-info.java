/** The program behind {@code ops/freeze}, which packs a data folder as a fixture. */
package org.cohortwatch.harness.freeze;
