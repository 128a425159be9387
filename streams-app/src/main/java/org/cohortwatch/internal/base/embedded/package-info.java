/**
 * A real Kafka broker and a schema registry inside this process, and the folder that holds their
 * data. It uses {@code config} and {@code support}.
 */
package org.cohortwatch.internal.base.embedded;
