package org.cohortwatch.internal.base.config;

import org.cohortwatch.internal.base.support.BadInput;

/**
 * A key's text as it was given.
 *
 * @param origin where it was given, such as {@code site.properties, line 3}
 */
record RawSetting(String key, String value, String origin) {

  /** The value is never quoted: a password may have been put under the wrong key. */
  BadInput refused(String cause) {
    return new BadInput(origin + ": " + key + " " + cause);
  }

  @Override
  public String toString() {
    return key + " from " + origin;
  }
}
