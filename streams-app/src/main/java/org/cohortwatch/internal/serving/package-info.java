/** Brings the output records to people: the dashboard, the API, the report, and messages. */
package org.cohortwatch.internal.serving;
