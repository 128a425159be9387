package org.cohortwatch.internal.base.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;

/** A token that does not show when it is printed. */
public record Secret(String reveal) {

  /** Compares in a time that does not tell how much of the guess was right. */
  public boolean matches(String guess) {
    return MessageDigest.isEqual(guess.getBytes(UTF_8), reveal.getBytes(UTF_8));
  }

  @Override
  public String toString() {
    return "[hidden]";
  }
}
