/** Numbers as messages and files show them. It is not public API, and uses the JDK alone. */
package org.cohortwatch.estimator.internal.numbers;
