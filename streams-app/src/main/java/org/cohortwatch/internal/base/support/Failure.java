package org.cohortwatch.internal.base.support;

import org.jspecify.annotations.Nullable;

/**
 * A foreseen failure that is not the input's fault, such as a port in use. One line says it all.
 */
public final class Failure extends RuntimeException {

  private static final long serialVersionUID = 1;

  public Failure(String message) {
    super(message);
  }

  public Failure(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
