package org.cohortwatch.internal.base.support;

import org.jspecify.annotations.Nullable;

/** A file, option or setting that cannot be used. The message names the place and the cause. */
public final class BadInput extends RuntimeException {

  private static final long serialVersionUID = 1;

  public BadInput(String message) {
    super(message);
  }

  public BadInput(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
