# Build from the top of the repository: docker build -f docker/Dockerfile -t cohortwatch .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -pl streams-app -am -Dmaven.test.skip package \
    && mkdir /opt/cohortwatch \
    && tar -xzf streams-app/target/cohortwatch-*.tar.gz -C /opt/cohortwatch --strip-components=1

# Ubuntu rather than Alpine, for the C++ library that RocksDB needs.
FROM eclipse-temurin:17-jre-noble
RUN useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin cohortwatch \
    && install -d -m 700 -o cohortwatch -g cohortwatch /data
COPY --from=build /opt/cohortwatch /opt/cohortwatch

# A published port does not reach loopback. Beyond it, the monitor starts only with
# COHORTWATCH_HTTP_TOKEN or COHORTWATCH_HTTP_ALLOW_UNAUTHENTICATED=true.
ENV PATH=/opt/cohortwatch:$PATH \
    COHORTWATCH_DATA_DIR=/data \
    COHORTWATCH_HTTP_HOST=0.0.0.0 \
    COHORTWATCH_JAVA_OPTS=-XX:MaxRAMPercentage=50
USER 10001:10001
WORKDIR /data
VOLUME /data
EXPOSE 8080

HEALTHCHECK --start-period=60s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/${COHORTWATCH_HTTP_PORT:-8080} && printf 'GET /health/live HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && head -1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["cohortwatch"]
CMD ["serve"]
