/** The command line, and one package for the work of each larger command. */
package org.cohortwatch.internal.commands;
