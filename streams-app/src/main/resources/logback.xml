<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="org.cohortwatch" level="${COHORTWATCH_LOG:-INFO}"/>
  <!-- Below this level Jetty logs requests, tokens and all. -->
  <logger name="org.eclipse.jetty" level="ERROR"/>
  <!-- The embedded controller calls it an error when a busy machine keeps it waiting. -->
  <logger name="org.apache.kafka.controller.EventPerformanceMonitor" level="OFF"/>
  <!-- Kafka Streams logs under the name of this subclass. -->
  <logger name="org.cohortwatch.internal.stream.monitor.SafelyMeteredStreams" level="${COHORTWATCH_LIBRARY_LOG:-ERROR}"/>
  <root level="${COHORTWATCH_LIBRARY_LOG:-ERROR}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
