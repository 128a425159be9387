/**
 * What readers are shown of the output records: JSON values with small counts masked, and the files
 * of the page that draws them. Each view lists its fields, so a new Avro field is never shown
 * unmasked by accident. It uses the Avro records, and the estimator for what has to be estimated
 * again without the masked counts.
 */
package org.cohortwatch.internal.serving.view;
