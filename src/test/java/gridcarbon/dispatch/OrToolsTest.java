package gridcarbon.dispatch;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrToolsTest {

  @ParameterizedTest
  @CsvSource({
    "Linux,amd64,libjniortools.so",
    "Linux,aarch64,libjniortools.so",
    "Mac OS X,x86_64,libjniortools.dylib",
    "Mac OS X,aarch64,libjniortools.dylib",
    "Windows 11,amd64,jniortools.dll"
  })
  void eachPlatformsLibraryIsWhereItIsLookedFor(String system, String processor, String library) {
    assertThat(OrTools.class.getResource("/" + OrTools.platform(system, processor) + "/" + library))
        .isNotNull();
  }
}
