package org.cohortwatch.internal.commands.ingest;

/** Why the files do not look like a newer release of what the monitor holds for a stratum. */
record RevisionDoubt(String stratum, String reason) {}
