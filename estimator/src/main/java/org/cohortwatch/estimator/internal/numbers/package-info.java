/** Small pieces of arithmetic that several packages share. It uses no other package of ours. */
package org.cohortwatch.estimator.internal.numbers;
