FROM maven:3.9-eclipse-temurin-17 AS build
# The build starts a PostgreSQL of its own, which refuses to run as root.
RUN useradd --create-home builder
USER builder
ENV MAVEN_CONFIG=/home/builder/.m2
COPY --chown=builder . /home/builder/gridcarbon
WORKDIR /home/builder/gridcarbon
RUN mvn --batch-mode --quiet -Dquick -Dmaven.test.skip package \
    && mkdir ../unpacked \
    && tar -xzf target/gridcarbon-*.tar.gz -C ../unpacked --strip-components=1

FROM eclipse-temurin:17-jre
COPY --from=build /home/builder/unpacked /opt/gridcarbon
RUN useradd --create-home --uid 10001 gridcarbon \
    && install -d -o gridcarbon /home/gridcarbon/reports \
    && /opt/gridcarbon/bin/gridcarbon --prepare
USER 10001
WORKDIR /home/gridcarbon
# Java's default leaves three quarters of a container's memory unused.
ENV PATH=/opt/gridcarbon/bin:$PATH \
    JAVA_OPTS=-XX:MaxRAMPercentage=70
ENTRYPOINT ["gridcarbon"]
CMD ["--help"]
