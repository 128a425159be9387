package org.cohortwatch.internal.base.embedded;

import static org.apache.kafka.common.acl.AclOperation.ALL;
import static org.apache.kafka.common.acl.AclOperation.CREATE;
import static org.apache.kafka.common.acl.AclOperation.DELETE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.apache.kafka.common.resource.ResourceType.GROUP;
import static org.apache.kafka.common.resource.ResourceType.TOPIC;
import static org.apache.kafka.common.resource.ResourceType.TRANSACTIONAL_ID;

import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.cohortwatch.internal.base.kafka.Topic;

/** The rights that docs/deployment.md lists, each for a user who is named after the command. */
final class Rights {

  /** The last has the rights of serve, but none for transactions. */
  static final List<String> USERS = List.of("serve", "ingest", "tail", "reset", "hampered");

  private final List<AclBinding> bindings = new ArrayList<>();

  private Rights() {}

  static List<AclBinding> documented() {
    Rights rights = new Rights();
    for (String user : List.of("serve", "hampered")) {
      rights.onTopics(user, Topic.INPUTS, CREATE, DESCRIBE_CONFIGS, READ);
      rights.onTopics(user, Topic.OUTPUTS, CREATE, DESCRIBE_CONFIGS, READ, WRITE);
      rights.onTopics(user, List.of(Topic.REVIEWS), CREATE, DESCRIBE_CONFIGS, READ, WRITE);
      rights.onApplication(user, TOPIC, ALL);
      rights.onApplication(user, GROUP, READ);
    }
    rights.onApplication("serve", TRANSACTIONAL_ID, WRITE);
    rights.onTopics("ingest", Topic.INPUTS, READ, WRITE);
    rights.onTopics("tail", List.of(Topic.ALERTS), READ);
    rights.onTopics("reset", Topic.OUTPUTS, DELETE);
    rights.onApplication("reset", TOPIC, DELETE);
    rights.onApplication("reset", GROUP, DELETE);
    return rights.bindings;
  }

  private void onTopics(String user, List<Topic<?>> topics, AclOperation... operations) {
    for (Topic<?> topic : topics) {
      grant(user, new ResourcePattern(TOPIC, topic.label(), PatternType.LITERAL), operations);
    }
  }

  private void onApplication(String user, ResourceType type, AclOperation operation) {
    grant(user, new ResourcePattern(type, "cohortwatch", PatternType.PREFIXED), operation);
  }

  private void grant(String user, ResourcePattern resource, AclOperation... operations) {
    for (AclOperation operation : operations) {
      bindings.add(
          new AclBinding(
              resource,
              new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW)));
    }
  }
}
