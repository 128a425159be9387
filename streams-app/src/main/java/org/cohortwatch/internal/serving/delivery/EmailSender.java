package org.cohortwatch.internal.serving.delivery;

import jakarta.mail.Address;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.cohortwatch.internal.base.config.Config;
import org.cohortwatch.internal.base.config.Secret;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;

/** Makes one try to hand a digest, as plain text, to an SMTP server. */
final class EmailSender {

  private static final int MOST_ITEMS = 200;
  private static final String CHARSET = "UTF-8";

  private final Config.Email settings;
  private final Session session;

  EmailSender(Config.Email settings, Duration timeout) {
    Properties properties = new Properties();
    String millis = Long.toString(Math.min(Integer.MAX_VALUE, timeout.toMillis()));
    for (String wait : List.of("connectiontimeout", "timeout", "writetimeout")) {
      properties.put("mail.smtp." + wait, millis);
    }
    String startTls = Boolean.toString(settings.security().equals("starttls"));
    properties.put("mail.smtp.starttls.enable", startTls);
    properties.put("mail.smtp.starttls.required", startTls);
    properties.put("mail.smtp.ssl.enable", Boolean.toString(settings.security().equals("tls")));
    properties.put("mail.smtp.ssl.checkserveridentity", "true");
    // A server that drops the line instead of answering QUIT has still taken the message.
    properties.put("mail.smtp.quitwait", "false");
    this.settings = settings;
    this.session = Session.getInstance(properties);
  }

  SendResult send(Digest digest) {
    Secret password = settings.password();
    SendResult outcome = null;
    try (Transport transport = session.getTransport("smtp")) {
      MimeMessage message = message(digest);
      transport.connect(
          settings.host(),
          settings.port(),
          settings.user(),
          password == null ? null : password.reveal());
      outcome = send(transport, message, message.getAllRecipients());
      return outcome;
    } catch (MessagingException problem) {
      // Failing to say goodbye must not send the message again.
      return outcome != null ? outcome : new SendResult.Failed(reason(problem));
    }
  }

  /** A recipient that is refused for good does not keep the message from the others. */
  private static SendResult send(Transport transport, MimeMessage message, Address[] recipients)
      throws MessagingException {
    try {
      transport.sendMessage(message, recipients);
      return new SendResult.Accepted();
    } catch (SMTPSendFailedException failed) {
      // A refused sender is a wrong setting, for which the messages should wait.
      boolean forGood =
          failed.getReturnCode() / 100 == 5 && !failed.getCommand().startsWith("MAIL");
      return forGood
          ? new SendResult.Refused(reason(failed))
          : new SendResult.Failed(reason(failed));
    } catch (SendFailedException failed) {
      Address[] refused = failed.getInvalidAddresses();
      Address[] others = failed.getValidUnsentAddresses();
      if (refused == null || refused.length == 0) {
        throw failed;
      }
      SendResult rest =
          others == null || others.length == 0
              ? new SendResult.Accepted()
              : send(transport, message, others);
      return rest instanceof SendResult.Accepted
          ? new SendResult.Refused(
              "%s for %s of %s recipients"
                  .formatted(reason(failed), refused.length, recipients.length))
          : rest;
    }
  }

  private MimeMessage message(Digest digest) throws MessagingException {
    MimeMessage message = new MimeMessage(session);
    message.setFrom(new InternetAddress(settings.from()));
    for (String address : settings.to()) {
      message.addRecipient(Message.RecipientType.TO, new InternetAddress(address));
    }
    message.setSubject(digest.title(), CHARSET);
    message.setText(text(digest), CHARSET);
    // Tells mail systems to send no out-of-office reply.
    message.setHeader("Auto-Submitted", "auto-generated");
    message.saveChanges();
    // Saving makes an id up. This one is the same for every try, so a repeat can be told.
    String domain = settings.from().substring(settings.from().lastIndexOf('@'));
    message.setHeader("Message-ID", "<" + digest.id() + domain + ">");
    return message;
  }

  private static String text(Digest digest) {
    StringBuilder text = new StringBuilder();
    for (Digest.Item item : digest.first(MOST_ITEMS)) {
      text.append(String.join("\r\n", item.heading(), item.text(), item.url(), "\r\n"));
    }
    return text + digest.overviewLabel(MOST_ITEMS) + ": " + digest.overviewUrl() + "\r\n";
  }

  /** The server's own words are left out, since they may repeat an address or a user name. */
  private static String reason(MessagingException problem) {
    Exception next = problem.getNextException();
    if (problem instanceof SMTPSendFailedException failed) {
      return "SMTP status " + failed.getReturnCode();
    }
    if (next instanceof SMTPAddressFailedException failed) {
      return "SMTP status " + failed.getReturnCode();
    }
    if (String.valueOf(problem.getMessage()).startsWith("STARTTLS is required")) {
      return "the server does not offer STARTTLS";
    }
    return (next == null ? problem : next).getClass().getSimpleName();
  }
}
