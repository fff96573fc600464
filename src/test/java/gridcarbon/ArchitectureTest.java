package gridcarbon;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The boundaries that ARCHITECTURE.md states. */
class ArchitectureTest {
  private static final JavaClasses PROGRAM =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("gridcarbon");

  private static final String[] ENGINE = {
    "gridcarbon.grid..",
    "gridcarbon.network..",
    "gridcarbon.dispatch..",
    "gridcarbon.trace..",
    "gridcarbon.marginal..",
    "gridcarbon.engine.."
  };

  @Test
  void theEngineKnowsNoSpringSqlOrFormats() {
    noClasses()
        .that()
        .resideInAnyPackage(ENGINE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.springframework..",
            "java.sql..",
            "gridcarbon.store..",
            "gridcarbon.formats..",
            "gridcarbon.jobs..",
            "gridcarbon.cli..")
        .check(PROGRAM);
  }

  @Test
  void onlyDispatchKnowsOrTools() {
    onlyIn("gridcarbon.dispatch..", "com.google.ortools..");
  }

  @Test
  void onlyTheStoreKnowsSql() {
    onlyIn("gridcarbon.store..", "org.jooq..", "org.postgresql..", "org.flywaydb..");
    classes()
        .that()
        .resideInAPackage("gridcarbon.store.schema..")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAPackage("gridcarbon.store..")
        .check(PROGRAM);
  }

  @Test
  void onlyJobsKnowSpring() {
    onlyIn("gridcarbon.jobs..", "org.springframework..");
  }

  @Test
  void noTwoSubjectsDependOnEachOther() {
    slices().matching("gridcarbon.(*)..").should().beFreeOfCycles().check(PROGRAM);
  }

  private static void onlyIn(String home, String... libraries) {
    noClasses()
        .that()
        .resideOutsideOfPackage(home)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(libraries)
        .check(PROGRAM);
  }
}
