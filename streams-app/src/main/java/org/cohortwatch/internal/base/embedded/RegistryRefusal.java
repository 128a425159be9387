package org.cohortwatch.internal.base.embedded;

/** A request that the registry turns down, with the error code that Confluent's would give. */
final class RegistryRefusal extends RuntimeException {

  static final int UNAUTHORIZED = 401;
  static final int FORBIDDEN = 403;
  static final int NO_SUCH_ROUTE = 404;
  static final int INCOMPATIBLE = 409;
  static final int UNSUPPORTED_MEDIA_TYPE = 415;
  static final int NO_SUCH_SUBJECT = 40401;
  static final int NO_SUCH_VERSION = 40402;
  static final int NO_SUCH_SCHEMA = 40403;
  static final int NO_SUBJECT_CONFIG = 40408;
  static final int INVALID_SCHEMA = 42201;
  static final int INVALID_VERSION = 42202;
  static final int STORE_FAILED = 50001;

  private static final long serialVersionUID = 1;

  private final int code;

  RegistryRefusal(int code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  int code() {
    return code;
  }

  /** A code of five digits starts with the HTTP status. */
  int status() {
    return code < 1000 ? code : code / 100;
  }
}
