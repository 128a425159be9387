package org.cohortwatch.internal.files;

import org.cohortwatch.internal.files.decoding.Source;
import org.cohortwatch.internal.files.settings.FileMeasure;

/** A file to read, and what the user says that it counts. */
public record InputFile(Source source, FileMeasure measure) {}
