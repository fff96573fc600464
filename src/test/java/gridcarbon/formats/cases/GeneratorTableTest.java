package gridcarbon.formats.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import gridcarbon.grid.CostCurve;
import gridcarbon.grid.Generator;
import gridcarbon.grid.Generator.RateOrigin;
import gridcarbon.grid.Mode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorTableTest extends Fixture {
  private static final String NAMED =
      THREE_BUSES + "mpc.gen_name = {'Mill'; 'Peaker'};\nmpc.genfuel = {'coal'; 'ng'};\n";

  private List<Generator> laidOver(String table) {
    generators = write("units.csv", table);
    return matpower(NAMED).generators();
  }

  private String refusalOf(String table) {
    generators = write("units.csv", table);
    return matpowerRefusal(NAMED);
  }

  @Test
  void anEmptyCellKeepsTheCasesValue() {
    List<Generator> units =
        laidOver(
            """
            generator,bus,fuel,min_mw,max_mw,cost_per_mwh,kg_co2_per_mwh,rate_source,in_service
            peaker ,,,,,,,,
            Mill,2,lignite,0,150,25,1150,stack test,no
            """);

    assertThat(units.get(0))
        .isEqualTo(
            new Generator(
                "Mill",
                1,
                "lignite",
                0,
                150,
                CostCurve.linear(25),
                1150,
                RateOrigin.TABLE,
                "stack test",
                false));
    generators = null;
    assertThat(units.get(1)).isEqualTo(matpower(NAMED).generators().get(1));
  }

  @Test
  void aRateComesFromTheTableThenTheOptionThenTheFuel() {
    String table = "generator,kg_co2_per_mwh\nMill,990\n";

    assertThat(laidOver(table))
        .extracting(Generator::kgPerMwh, Generator::rateOrigin, Generator::rateSource)
        .containsExactly(
            tuple(990.0, RateOrigin.TABLE, "units.csv"),
            tuple(500.0, RateOrigin.DEFAULT_RATE, "set by --default-rate 500"));
    assertThat(warnings).isEmpty();

    defaultKgPerMwh = null;
    assertThat(laidOver(table).get(1))
        .extracting(Generator::kgPerMwh, Generator::rateOrigin, Generator::rateSource)
        .containsExactly(
            437.0, RateOrigin.FUEL_DEFAULT, "default for gas: U.S. average of 2023, EIA FAQ 74");
    assertThat(warnings).singleElement().asString().contains("Peaker", "gas 437");

    assertThat(refusalOf("generator,fuel\nPeaker,peat\n"))
        .contains("no emission rate for generator Peaker", "peat", "--default-rate");
  }

  @Test
  void aUnitWithNoCapacityNeedsARateOnlyWhereItIsMetered() {
    defaultKgPerMwh = null;
    String table = "generator,fuel,max_mw\nPeaker,peat,0\n";

    assertThat(laidOver(table).get(1).rateOrigin()).isEqualTo(RateOrigin.NONE);
    mode = Mode.METERED;
    assertThat(refusalOf(table)).contains("no emission rate for generator Peaker");
  }

  @ParameterizedTest
  @CsvSource({
    "kg_co2_per_mwh, 907, 907",
    "lb_co2_per_mwh, 2000, 907.18474",
    "t CO2 per MWh, 0.907, 907",
    "g_CO2_per_kWh, 907, 907",
    "kg_co2_per_kwh, 0.907, 907"
  })
  void convertsRates(String column, String cell, double kgPerMwh) {
    assertThat(laidOver("generator," + column + "\nMill," + cell).get(0).kgPerMwh())
        .isEqualTo(kgPerMwh);
  }

  @Test
  void twoColumnsOfOneQuantityMustAgree() {
    String header = "generator,kg_co2_per_mwh,lb_co2_per_mwh\n";

    assertThat(laidOver(header + "Mill,907,2000\nPeaker,,1000\n"))
        .extracting(Generator::kgPerMwh)
        .containsExactly(907.0, 453.59237);
    assertThat(refusalOf(header + "Mill,907,907\n")).contains("line 2", "gives another value");
  }

  @Test
  void questionsARateThatIsOutByAThousand() {
    assertThat(refusalOf("generator,kg_co2_per_mwh\nMill,0.95\nPeaker,400000\n"))
        .contains("line 2, column \"kg_co2_per_mwh\": generator Mill emits 0.95", "t_co2_per_mwh")
        .contains("line 3, column \"kg_co2_per_mwh\": generator Peaker emits 400000");

    laidOver("generator,fuel,kg_co2_per_mwh\nMill,other,0.95\nPeaker,other,0.4\n");
    assertThat(warnings).singleElement().asString().contains("tonnes");

    defaultKgPerMwh = 500_000.0;
    assertThat(refusalOf("generator\nMill\n")).startsWith("--default-rate is 500000");
  }

  @Test
  void reportsMistakesTogetherWithTheNearestName() {
    assertThat(refusalOf("generator,max_mw,min_mww,bus\nMil,5,,\nPeaker,much,,22\nPEAKER,1,,\n"))
        .startsWith("5 mistakes")
        .contains(
            "units.csv, line 1: unknown column \"min_mww\"; the nearest is \"min_mw\"",
            "line 2, column \"generator\": unknown generator \"Mil\"; the nearest is \"Mill\"",
            "line 3, column \"max_mw\": \"much\" is not a number",
            "line 3, column \"bus\": unknown bus \"22\"; the nearest is \"2\"",
            "line 4, column \"generator\": generator PEAKER is also on line 3");
  }

  @Test
  void refusesAMaximumBelowTheCasesMinimum() {
    assertThat(refusalOf("generator,max_mw\nMill,5\n"))
        .startsWith(
            "units.csv, line 2: generator Mill has a minimum of 10 MW and a maximum of 5 MW");
  }
}
