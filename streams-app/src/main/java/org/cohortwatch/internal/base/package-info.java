/** What the other parts stand on: settings, errors, Kafka clients and the embedded cluster. */
package org.cohortwatch.internal.base;
