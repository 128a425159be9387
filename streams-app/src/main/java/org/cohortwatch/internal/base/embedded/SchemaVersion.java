package org.cohortwatch.internal.base.embedded;

/** One version of a subject, as it is stored and as the REST API shows it. */
record SchemaVersion(String subject, int version, int id, String guid, String schema) {}
