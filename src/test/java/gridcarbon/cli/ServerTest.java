package gridcarbon.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gridcarbon.store.server.Address;
import gridcarbon.store.server.Migrations;
import gridcarbon.testing.Child;
import gridcarbon.testing.Postgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The embedded server, and a user's own. */
class ServerTest {

  @Test
  void theEmbeddedServerIsSharedDurablePrivateAndKeepsItsData() throws IOException {
    Path home = Postgres.temporaryHome();
    try {
      try (Child one = Child.in(home, "import", "network", "one", "examples/six-bus/network");
          Child two = Child.in(home, "import", "network", "two", "examples/six-bus/network")) {
        one.finish().expect(0);
        two.finish().expect(0);
      }
      assertThat(home.resolve("postgresql/data/postmaster.pid")).doesNotExist();

      Cli owner = new Cli(Address.parse(Child.in(home, "db", "url").finish().expect(0).out()));
      assertThat(owner.rows("SELECT network FROM history.network_version"))
          .containsExactlyInAnyOrder("one", "two");
      assertThat(
              owner.value(
                  "SELECT current_setting('fsync'), current_setting('synchronous_commit'),"
                      + " current_setting('full_page_writes'), current_setting('listen_addresses')"))
          .isEqualTo("on|on|on|127.0.0.1");
      assertThat(Files.getPosixFilePermissions(home.resolve("postgresql/password")))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
      assertThatThrownBy(
              () -> new Cli(owner.database().withLogin("gridcarbon", "guess")).execute("SELECT 1"))
          .hasMessageContaining("password authentication failed");

      Cli auditor =
          new Cli(
              Address.parse(
                  Child.in(home, "db", "url", "--role", "auditor", "--jdbc").finish().out()));
      assertThat(auditor.value("SELECT current_user, count(*) FROM history.bus"))
          .isEqualTo("auditor|12");
    } finally {
      Postgres.stopAndDelete(home);
    }
  }

  @Test
  void anOwnerWithNoOtherRightsCanDoEverything() {
    Cli administrator = new Cli(Postgres.emptyDatabase());
    String name = administrator.database().database();
    administrator.execute(
        "CREATE ROLE %1$s LOGIN PASSWORD 'secret'; ALTER DATABASE %1$s OWNER TO %1$s"
            .formatted(name));
    Cli owner = new Cli(administrator.database().withLogin(name, "secret"));

    owner.ok("import", "network", "six", "examples/six-bus/network");
    owner.ok("import", "load", "six", "examples/six-bus/load.csv");
    owner.ok("run", "six");
    owner.ok("verify", "six");

    assertThat(owner.run("sql", "SELECT 1").expect(1).err())
        .contains("GRANT gridcarbon_auditor TO " + name);
    administrator.execute("GRANT gridcarbon_auditor TO " + name);
    assertThat(owner.ok("sql", "SELECT count(*) FROM audit.bus_rate").out()).contains("30");
  }

  @Test
  void aNewerDatabaseIsRefused() {
    Cli cli = Cli.fresh();
    cli.execute(
        "INSERT INTO ledger.flyway_schema_history VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', 0, 'x', now(), 0, true)");

    assertThat(cli.run("status").expect(1).err()).contains("format 999", "newer");
  }

  @Test
  void theFormatNumberIsThatOfTheLastMigration() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("db/migration"))) {
      assertThat(
              files
                  .mapToInt(
                      file ->
                          Integer.parseInt(file.getFileName().toString().replaceAll("^V|__.*", "")))
                  .max())
          .hasValue(Migrations.LATEST);
    }
  }

  @Test
  void eachWayOfFailingToConnectGetsOneSentenceWithNoPassword() throws IOException {
    Address real = Postgres.freshDatabase();
    int closedPort;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      closedPort = socket.getLocalPort();
    }

    assertRefused(
        1, "refused the password", "status", "--db", real.withLogin(real.user(), "hunter2").uri());
    assertRefused(1, "does not exist", "status", "--db", real.withDatabase("absent").uri());
    assertRefused(
        1,
        "cannot reach",
        "status",
        "--db",
        "postgresql://me:hunter2@127.0.0.1:" + closedPort + "/x");
    assertRefused(2, "must read postgresql://", "status", "--db", "mysql://me:hunter2@127.0.0.1/x");
    assertThat(Cli.bare("status", "a", "postgresql://me:hunter2@127.0.0.1/x").expect(2).err())
        .doesNotContain("hunter2");
  }

  private static void assertRefused(int status, String cause, Object... command) {
    assertThat(Cli.bare(command).expect(status).err())
        .contains(cause)
        .doesNotContain("hunter2")
        .hasLineCount(1);
  }
}
