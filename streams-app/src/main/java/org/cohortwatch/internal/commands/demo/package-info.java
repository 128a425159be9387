/**
 * Streams a real registry through a running service, as any client would, and tells what comes out.
 * Only the command uses it.
 */
package org.cohortwatch.internal.commands.demo;
