package org.cohortwatch.internal.base.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpListenerTest {

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1, localhost:8080,         true",
    "127.0.0.1, 127.0.0.1,              true",
    "127.0.0.1, [::1]:8080,             true",
    "127.0.0.1, Monitor.example:443,    true",
    "127.0.0.1, other.example,          false",
    "127.0.0.1, 127.0.0.1.example,      false",
    "127.0.0.1, localhost:80@a.example, false",
    "127.0.0.1, 192.0.2.1,              false",
    "127.0.0.1, ,                       false",
    "0.0.0.0,   192.0.2.1:8080,         true",
    "0.0.0.0,   other.example,          false"
  })
  void answersOnlyUnderNamesThatCannotBeRebound(String host, String header, boolean allowed) {
    assertThat(new HttpListener(host, 0, null, Set.of("monitor.example")).allowsHost(header))
        .isEqualTo(allowed);
  }

  @ParameterizedTest
  @CsvSource({
    "Bearer s3cret,           true",
    "bearer s3cret,           true",
    "Basic YW5uOnMzY3JldA==,  true",
    "Digest YW5uOnMzY3JldA==, false",
    "Basic czNjcmV0Ong=,      false",
    "Basic !,                 false",
    "Bearer s3cre,            false",
    "s3cret,                  false",
    ",                        false"
  })
  void takesTheTokenAsBearerOrAsPassword(String header, boolean allowed) {
    HttpListener listener = new HttpListener("127.0.0.1", 0, new Secret("s3cret"), Set.of());
    assertThat(listener.allowsAuthorization(header)).isEqualTo(allowed);
  }
}
