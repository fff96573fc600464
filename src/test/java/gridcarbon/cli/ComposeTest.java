package gridcarbon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What can be known of docker-compose.yml without a Docker engine. */
class ComposeTest {
  private static JsonNode services() throws IOException {
    Object compose = new Yaml().load(Files.readString(Path.of("docker-compose.yml")));
    return new JsonMapper().valueToTree(compose).path("services");
  }

  @Test
  void portsAreOnLoopbackAndPasswordsMustBeGiven() throws IOException {
    assertThat(services().findValues("ports").stream().flatMap(JsonNode::valueStream))
        .hasSize(2)
        .allMatch(port -> port.asString().startsWith("127.0.0.1:"));
    assertThat(
            services().findValues("environment").stream()
                .flatMap(JsonNode::propertyStream)
                .filter(variable -> variable.getKey().contains("PASSWORD")))
        .hasSize(4)
        .allMatch(variable -> variable.getValue().asString().matches("\\$\\{\\w+:\\?.*}"));
  }

  @Test
  void itsCommandsAreThisProgramsOwn() throws IOException {
    for (String service : List.of("scheduler", "worker")) {
      String[] words =
          services()
              .path(service)
              .path("command")
              .valueStream()
              .map(JsonNode::asString)
              .toArray(String[]::new);

      assertThat(ManualTest.commands().get(0).parseArgs(words).subcommand().commandSpec().name())
          .isEqualTo(words[0]);
    }
  }
}
