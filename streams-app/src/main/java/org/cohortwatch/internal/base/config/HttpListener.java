package org.cohortwatch.internal.base.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where an HTTP server listens, and whom it answers.
 *
 * @param port 0 picks a free one
 * @param token what a request must present, if anything
 * @param allowedHosts further names under which the server may be asked
 */
public record HttpListener(
    String host, int port, @Nullable Secret token, Set<String> allowedHosts) {

  private static final Pattern HOST_HEADER =
      Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]+))(?::\\d{1,5})?");
  private static final Pattern LOOPBACK = Pattern.compile("localhost|::1|127(\\.\\d{1,3}){3}");

  public boolean isLoopback() {
    return isLoopback(host);
  }

  static boolean isLoopback(String host) {
    return LOOPBACK.matcher(host).matches();
  }

  /**
   * Guards against DNS rebinding, by which a web page reaches this server under a name of the
   * page's own. An address cannot be rebound, so a server beyond loopback answers under any.
   */
  public boolean allowsHost(@Nullable String hostHeader) {
    Matcher header = HOST_HEADER.matcher(hostHeader == null ? "" : hostHeader);
    if (!header.matches()) {
      return false;
    }
    boolean ipv6 = header.group(1) != null;
    String name = header.group(ipv6 ? 1 : 2).toLowerCase(Locale.ROOT);
    boolean address = ipv6 || name.matches("\\d{1,3}(\\.\\d{1,3}){3}");
    return LOOPBACK.matcher(name).matches()
        || name.equals(host)
        || allowedHosts.contains(name)
        || (address && !isLoopback());
  }

  /** Accepts the token as a bearer token, or as the password of basic authentication. */
  public boolean allowsAuthorization(@Nullable String authorizationHeader) {
    if (token == null) {
      return true;
    }
    String[] parts = (authorizationHeader == null ? "" : authorizationHeader).split(" +", 2);
    if (parts.length < 2) {
      return false;
    }
    if (parts[0].equalsIgnoreCase("Bearer")) {
      return token.matches(parts[1]);
    }
    try {
      String pair = new String(Base64.getDecoder().decode(parts[1]), UTF_8);
      return parts[0].equalsIgnoreCase("Basic")
          && token.matches(pair.substring(pair.indexOf(':') + 1));
    } catch (IllegalArgumentException notBase64) {
      return false;
    }
  }

  /** The URL at which this machine reaches the server, once it has bound the given port. */
  public String localUrl(int boundPort) {
    String name = host.equals("0.0.0.0") || host.equals("::") ? "127.0.0.1" : host;
    return "http://" + (name.contains(":") ? "[" + name + "]" : name) + ":" + boundPort;
  }
}
