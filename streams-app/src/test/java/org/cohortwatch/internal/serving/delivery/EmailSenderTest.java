package org.cohortwatch.internal.serving.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.junit5.GreenMailExtension;
import com.icegreen.greenmail.util.ServerSetup;
import com.icegreen.greenmail.util.ServerSetupTest;
import jakarta.mail.internet.MimeMessage;
import java.time.Duration;
import java.util.List;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.Secret;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmailSenderTest {

  private static final String PASSWORD = "a password for this test";
  private static final Digest DIGEST =
      new DigestWriter("https://registry.test", 5)
          .digest(List.of(FindingEvent.of(Events.alert("Blåbær\r\nBcc: x@registry.test", 1))));

  @RegisterExtension
  final GreenMailExtension mail =
      new GreenMailExtension(
          new ServerSetup[] {
            ServerSetupTest.SMTP.dynamicPort(), ServerSetupTest.SMTPS.dynamicPort()
          });

  @BeforeEach
  void addUser() {
    mail.setUser("monitor@registry.test", "monitor", PASSWORD);
  }

  @Test
  void aDigestArrivesAsPlainTextWithItsLinkAndAFixedId() throws Exception {
    assertThat(send("none", mail.getSmtp().getPort(), PASSWORD))
        .isEqualTo(new SendResult.Accepted());

    assertThat(mail.getReceivedMessages()).hasSize(2);
    MimeMessage message = mail.getReceivedMessages()[0];
    assertThat(message.getSubject())
        .isEqualTo("Cohortwatch: new alert in Blåbær Bcc: x@registry.test");
    assertThat(message.getMessageID()).isEqualTo("<" + DIGEST.id() + "@registry.test>");
    assertThat(message.getContentType()).startsWith("text/plain");
    assertThat(message.getContent().toString()).contains("Message 1.", DIGEST.items().get(0).url());
  }

  @Test
  void nothingIsSentWithAWrongPasswordOrWithoutTheEncryptionThatWasAskedFor() {
    assertThat(send("none", mail.getSmtp().getPort(), "wrong"))
        .isEqualTo(new SendResult.Failed("AuthenticationFailedException"));
    assertThat(send("starttls", mail.getSmtp().getPort(), PASSWORD))
        .isEqualTo(new SendResult.Failed("the server does not offer STARTTLS"));
    assertThat(send("tls", mail.getSmtps().getPort(), PASSWORD))
        .as("a certificate that nobody trusts")
        .isEqualTo(new SendResult.Failed("SSLHandshakeException"));
    assertThat(mail.getReceivedMessages()).isEmpty();
  }

  @Test
  void aRecipientThatIsRefusedForGoodIsReportedAndTheOthersGetTheMessage() throws Exception {
    try (ScriptedSmtp server = new ScriptedSmtp("RCPT TO:<head@", "550 unknown")) {
      assertThat(send("none", server.port(), PASSWORD))
          .isEqualTo(new SendResult.Refused("SMTP status 550 for 1 of 2 recipients"));
      assertThat(server.delivered).containsExactly("RCPT TO:<duty@registry.test>");
    }
  }

  @ParameterizedTest
  @CsvSource({"RCPT TO:<head@, 450, false", "MAIL, 550, false", "., 451, false", "., 554, true"})
  void onlyAPermanentRefusalOfTheMessageIsFinal(String command, int status, boolean forGood)
      throws Exception {
    try (ScriptedSmtp server = new ScriptedSmtp(command, status + " no")) {
      String reason = "SMTP status " + status;
      assertThat(send("none", server.port(), PASSWORD))
          .isEqualTo(forGood ? new SendResult.Refused(reason) : new SendResult.Failed(reason));
      assertThat(server.delivered).isEmpty();
    }
  }

  private static SendResult send(String security, int port, String password) {
    Config.Email settings =
        new Config.Email(
            List.of("duty@registry.test", "head@registry.test"),
            "monitor@registry.test",
            "127.0.0.1",
            port,
            security,
            "monitor",
            new Secret(password));
    return new EmailSender(settings, Duration.ofMinutes(1)).send(DIGEST);
  }
}
