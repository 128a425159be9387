/**
 * One running instance: the monitor, the web server, delivery and perhaps an embedded cluster. Only
 * the commands {@code serve} and {@code demo} use it.
 */
package org.cohortwatch.internal.commands.serve;
