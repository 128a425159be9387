/** Failures that a user is told of in one line, and terminal output. It uses no other package. */
package org.cohortwatch.internal.base.support;
