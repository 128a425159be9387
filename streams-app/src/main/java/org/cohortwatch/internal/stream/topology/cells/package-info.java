/**
 * The store of the strata: their cells at the resolution they came in, a header for each, and the
 * state of its analysis. It uses the changes and the closing state.
 */
package org.cohortwatch.internal.stream.topology.cells;
