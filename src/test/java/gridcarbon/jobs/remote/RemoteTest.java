package gridcarbon.jobs.remote;

import static gridcarbon.cli.CrashTest.backlog;
import static gridcarbon.cli.CrashTest.holdHour;
import static gridcarbon.cli.CrashTest.results;
import static gridcarbon.cli.CrashTest.waiting;
import static org.assertj.core.api.Assertions.assertThat;

import gridcarbon.cli.Cli;
import gridcarbon.store.Database;
import gridcarbon.support.Stop;
import gridcarbon.testing.Child;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.messaging.support.GenericMessage;

/** A held interval lock keeps a worker at a known point when it is hit. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RemoteTest {
  @Test
  void workersAndManagersComeAndGoAndTheResultsEqualALocalRun() throws SQLException {
    Cli local = backlog(Cli.fresh());
    local.ok("run", "six");
    Cli cli = backlog(Cli.fresh());
    try (Connection early = holdHour(cli, 300);
        Connection late = holdHour(cli, 1500);
        Child manager = Child.on(cli, "run", "six", "--remote")) {
      manager.await(() -> manager.err().contains("no worker is running"));
      try (Child doomed = Child.on(cli, "worker", "--threads", 1)) {
        doomed.await(() -> waiting(cli) == 1);
        try (Child other = Child.on(cli, "worker", "--threads", 1)) {
          other.await(() -> waiting(cli) == 2);
          assertThat(cli.ok("status", "--show", "workers", "--format", "csv").out().lines())
              .hasSize(3);
          doomed.kill();
          early.rollback();
          late.rollback();
          assertThat(manager.finish().expect(0).err())
              .contains("of 2,000 intervals", "stored 2,000 intervals");
          assertThat(other.err())
              .contains("job=run network=six run=1 interval=2024-01-13T00:00:00Z");
          assertThat(results(cli)).isEqualTo(results(local));

          stopAndKillManagers(cli, other);
          other.terminate();
          assertThat(other.finish().expect(0).err()).doesNotContain("Exception");
        }
      }
    }
    assertThat(cli.value("SELECT count(*), max(revision) FROM ledger.revision"))
        .isEqualTo("2004|2");
    assertThat(cli.rows("SELECT state FROM history.run ORDER BY run_id"))
        .containsExactly("finished", "interrupted", "stopped", "finished");
    assertNothingIsLeft(cli);
    cli.ok("verify", "six");
  }

  private static void stopAndKillManagers(Cli cli, Child worker) throws SQLException {
    cli.execute(
        "INSERT INTO input.demand SELECT 'six', timestamptz '2024-01-01Z' + h * interval '1 hour', '1', 1"
            + " FROM unnest('{5, 6, 7}'::int[]) h");
    for (boolean isKilled : new boolean[] {true, false}) {
      try (Connection held = holdHour(cli, 5);
          Child manager = Child.on(cli, "run", "six", "--remote")) {
        manager.await(() -> waiting(cli) == 1);
        if (isKilled) {
          manager.kill();
          // As a restart of the server would.
          cli.execute(
              "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
                  + " WHERE datname = current_database() AND application_name = 'gridcarbon'");
          worker.await(() -> worker.err().contains("connected to the database again"));
        } else {
          manager.terminate();
          // The manager waits for the worker to put the request back.
          manager.await(() -> waiting(cli) == 2);
          held.rollback();
          assertThat(manager.finish().expect(1).err()).contains("Stopped on request");
        }
      }
    }
    cli.execute("INSERT INTO input.demand VALUES ('six', '2024-02-01Z', '1', 1)");
    cli.ok("run", "six", "--remote");
  }

  @Test
  void aWorkerThatLeavesPutsItsPartitionBack() throws SQLException {
    Cli cli = Cli.withSixBuses();
    String first = cli.value("SELECT min(interval_start) FROM input.demand");
    CompletableFuture<Cli.Result> manager = startManager(cli);
    try (Connection held = cli.connect();
        var sql = held.createStatement()) {
      sql.execute(
          "SELECT pg_advisory_lock(1, (extract(epoch FROM timestamptz '%s') / 60)::int)"
              .formatted(first));
      try (InProcess worker = new InProcess(cli)) {
        while (waiting(cli) == 0) {
          pause();
        }
        worker.stop.request();
        sql.execute("SELECT pg_advisory_unlock_all()");
      }
    }
    assertThat(cli.value("SELECT count(*) FROM batch.channel_message")).isEqualTo("1");
    assertThat(cli.rows("SELECT * FROM batch.delivery")).isEmpty();
    assertThat(serve(cli, manager).expect(0).err()).contains("stored 5 intervals");
  }

  @Test
  void aRequestDeliveredTwiceAndOneThatIsNoRequestDoNoHarm() throws IOException {
    Cli cli = backlog(Cli.fresh());
    CompletableFuture<Cli.Result> manager = startManager(cli, "--to", "2024-01-09");
    while (cli.number("SELECT count(*) FROM batch.channel_message") < 2) {
      pause();
    }
    for (String content :
        List.of("message_content", "'\\x00'::bytea", literal(new GenericMessage<>("text")))) {
      cli.execute(
          """
          INSERT INTO batch.channel_message (message_id, group_key, created_date, message_content, region)
          SELECT message_id, group_key, created_date, %s, region
          FROM batch.channel_message ORDER BY message_sequence LIMIT 1"""
              .formatted(content));
    }
    assertThat(serve(cli, manager).expect(0).err()).contains("stored 192 intervals");
    assertThat(cli.value("SELECT count(*), max(revision) FROM ledger.revision")).isEqualTo("192|1");
    assertNothingIsLeft(cli);
  }

  @Test
  void aRequestOfAnotherClassIsNotBuiltAndFailsTheRun() throws IOException {
    Cli cli = Cli.withSixBuses();
    CompletableFuture<Cli.Result> manager = startManager(cli);
    cli.execute(
        "UPDATE batch.channel_message SET message_content = "
            + literal(new GenericMessage<>(new Stranger())));
    assertThat(serve(cli, manager).expect(1).err()).contains("could not be read");
    assertThat(Stranger.wasBuilt).isFalse();
    assertNothingIsLeft(cli);
  }

  @Test
  void aPartitionThatAlwaysFailsEndsTheRunWithItsCause() {
    Cli cli = Cli.withSixBuses();
    cli.execute("ALTER TABLE ledger.revision ADD CONSTRAINT never CHECK (false)");
    assertThat(serve(cli, startManager(cli)).expect(1).err())
        .contains("failed 5 times in a row", "never");
    assertThat(cli.value("SELECT state, message FROM history.run"))
        .startsWith("failed|a partition failed");
    assertNothingIsLeft(cli);
  }

  @Test
  void aPartitionThatKeepsKillingWorkersEndsTheRun() {
    Cli cli = Cli.withSixBuses();
    CompletableFuture<Cli.Result> manager = startManager(cli);
    cli.execute(
        "INSERT INTO batch.delivery SELECT group_key, step_execution_id, 5 FROM batch.call, batch.step_execution");
    assertThat(serve(cli, manager).expect(1).err()).contains("each worker that took it died");
  }

  @Test
  void aWorkerOfAnotherVersionRefusesTheWorkAndLeavesIt(@TempDir Path other) throws IOException {
    Files.writeString(
        Files.createDirectory(other.resolve("gridcarbon")).resolve("build.properties"),
        "git.build.version=0.0.1\ngit.commit.id.abbrev=abcdef0\n");
    Cli cli = Cli.withSixBuses();
    Map<String, String> environment =
        Map.of(
            "GRIDCARBON_DB",
            cli.database().jdbcUrl(),
            "CLASSPATH",
            other + File.pathSeparator + System.getProperty("java.class.path"));
    try (Child old = new Child(environment, "worker", "--threads", 1)) {
      CompletableFuture<Cli.Result> manager = startManager(cli);
      old.await(() -> old.err().contains("refusing the work"));
      assertThat(cli.run("run", "six", "--remote", "--worker-timeout", "1s").expect(1).err())
          .contains(
              "warning: no worker has this version", "0.0.1 (abcdef0) refuse", "gave up after");
      assertThat(cli.value("SELECT count(*) FROM ledger.revision")).isEqualTo("0");
      assertThat(serve(cli, manager).expect(0).err()).contains("stored 5 intervals");
    }
  }

  @Test
  void badFlagsAreRefused() {
    assertThat(Cli.bare("run", "six", "--worker-timeout", "1m").expect(2).err())
        .contains("needs --remote");
    assertThat(Cli.bare("run", "six", "--remote", "--worker-timeout", "soon").expect(2).err())
        .contains("--worker-timeout: \"soon\" is not a length of time");
  }

  /** Returns once it has sent a request. */
  private static CompletableFuture<Cli.Result> startManager(Cli cli, Object... flags) {
    Object[] arguments =
        Stream.concat(Stream.of("run", "six", "--remote"), Arrays.stream(flags)).toArray();
    CompletableFuture<Cli.Result> manager =
        CompletableFuture.supplyAsync(() -> cli.run(arguments), task -> new Thread(task).start());
    while (!manager.isDone() && cli.number("SELECT count(*) FROM batch.channel_message") == 0) {
      pause();
    }
    return manager;
  }

  private static Cli.Result serve(Cli cli, CompletableFuture<Cli.Result> manager) {
    try (InProcess worker = new InProcess(cli)) {
      return manager.join();
    }
  }

  private static void assertNothingIsLeft(Cli cli) {
    assertThat(
            cli.rows(
                "SELECT group_key FROM batch.channel_message UNION SELECT group_key FROM batch.call"))
        .isEmpty();
  }

  private static void pause() {
    LockSupport.parkNanos(Duration.ofMillis(25).toNanos());
  }

  private static String literal(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return "'\\x%s'::bytea".formatted(HexFormat.of().formatHex(bytes.toByteArray()));
  }

  private static final class Stranger implements Serializable {
    private static final long serialVersionUID = 1;
    static volatile boolean wasBuilt;

    private Object readResolve() {
      wasBuilt = true;
      return this;
    }
  }

  /** A worker of two threads in the test's own process. */
  private static final class InProcess implements AutoCloseable {
    final Stop stop = new Stop();
    private final Database database;
    private final CompletableFuture<Void> running;

    InProcess(Cli cli) {
      database = Database.open(cli.database().jdbcUrl(), 7);
      running =
          CompletableFuture.runAsync(
              () -> new Worker(database, 2).run(stop), task -> new Thread(task).start());
    }

    @Override
    public void close() {
      stop.request();
      running.join();
      database.close();
    }
  }
}
