package org.cohortwatch.internal.base.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.wire.RegistryUnavailableException;
import org.cohortwatch.wire.SchemaRegistry;
import org.junit.jupiter.api.Test;

class SubjectSetupTest implements SchemaRegistry {

  private final List<String> asked = new ArrayList<>();
  private final SubjectSetup setup =
      new SubjectSetup(new Connection(Config.of(Map.of()), this), this);
  private Consumer<String> answer;

  @Test
  void theStartWaitsForARegistryThatIsAwayUntilItAnswersOrWeAreStopped() {
    answer =
        subject -> {
          if (asked.size() < 3) {
            throw new RegistryUnavailableException("does not answer", null);
          }
        };

    assertThat(setup.awaitRegistry(() -> asked.size() == 1)).isFalse();
    assertThat(setup.awaitRegistry(() -> false)).isTrue();
    assertThat(asked).hasSize(3);
  }

  @Test
  void wrongCredentialsAreNotWaitedFor() {
    answer =
        subject -> {
          throw new RegistryUnavailableException("refused", new AuthenticationException("401"));
        };

    assertThatThrownBy(() -> setup.awaitRegistry(() -> false))
        .isInstanceOf(Failure.class)
        .hasMessage("refused");
  }

  @Test
  void anAccountThatMayNotRegisterTheInputsStartsAndOneWithoutTheOutputsDoesNot() {
    answer = refusing("alerts-value");
    assertThatThrownBy(setup::register).isInstanceOf(Failure.class).hasMessage("alerts-value");

    answer = refusing("cases-value");
    setup.register();
    assertThat(asked).contains("cases-value", "releases-value");
  }

  private static Consumer<String> refusing(String refused) {
    return subject -> {
      if (subject.equals(refused)) {
        throw new AuthorizationException(subject);
      }
    };
  }

  @Override
  public int register(String subject, Schema schema) {
    asked.add(subject);
    answer.accept(subject);
    return asked.size();
  }

  @Override
  public Schema schema(int id) {
    throw new UnsupportedOperationException("nothing is read");
  }

  @Override
  public Schema schema(UUID guid) {
    return schema(0);
  }
}
