/** The commands: they parse options and wire the other packages together. Nothing uses this one. */
package org.cohortwatch.internal.commands.cli;
