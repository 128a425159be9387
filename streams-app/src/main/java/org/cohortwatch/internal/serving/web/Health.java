package org.cohortwatch.internal.serving.web;

/** What the monitor says of itself. Reasons are shown without a token, so they hold no data. */
public interface Health {

  /** Down only if a restart would help. */
  Check live();

  /** Down while the monitor starts or restores its state. */
  Check ready();

  /** One answer, with its reason in a few lower-case words. */
  record Check(boolean up, String reason) {

    public static Check up(String reason) {
      return new Check(true, reason);
    }

    public static Check down(String reason) {
      return new Check(false, reason);
    }
  }
}
