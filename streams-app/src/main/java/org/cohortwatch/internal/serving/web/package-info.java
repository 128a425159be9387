/**
 * The HTTP server: the dashboard, the API, the metrics and the health routes. It knows the monitor
 * only through the committed topics and {@link org.cohortwatch.internal.serving.web.Health}, and
 * writes nothing but reviews. It uses {@code view}, {@code kafka}, {@code config}, {@code support},
 * the trends' settings in {@code output}, and the port check of {@code embedded}.
 */
package org.cohortwatch.internal.serving.web;
