package gridcarbon.formats.series;

import gridcarbon.formats.table.Names;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The units that files use, each as a ratio to MW, MWh, kg/MWh or money per MWh. */
enum Unit {
  MW("MW", Kind.POWER, 1, 1, "mw|megawatts?"),
  KW("kW", Kind.POWER, 1, 1e3, "kw|kilowatts?"),
  GW("GW", Kind.POWER, 1e3, 1, "gw|gigawatts?"),
  W("W", Kind.POWER, 1, 1e6, "w|watts?"),
  MWH("MWh", Kind.ENERGY, 1, 1, "mwh"),
  KWH("kWh", Kind.ENERGY, 1, 1e3, "kwh"),
  GWH("GWh", Kind.ENERGY, 1e3, 1, "gwh"),
  WH("Wh", Kind.ENERGY, 1, 1e6, "wh"),
  KG_PER_MWH("kg/MWh", Kind.RATE, 1, 1, "kg~mwh"),
  LB_PER_MWH("lb/MWh", Kind.RATE, 0.45359237, 1, "lbs?~mwh"),
  T_PER_MWH("t/MWh", Kind.RATE, 1e3, 1, "(?:t|tonnes?|metrictons?)~mwh"),
  G_PER_KWH("g/kWh", Kind.RATE, 1, 1, "g~kwh"),
  KG_PER_KWH("kg/kWh", Kind.RATE, 1e3, 1, "kg~kwh"),
  LB_PER_KWH("lb/kWh", Kind.RATE, 453.59237, 1, "lbs?~kwh"),
  G_PER_MWH("g/MWh", Kind.RATE, 1, 1e3, "g~mwh"),
  PER_MWH("/MWh", Kind.PRICE, 1, 1, "(?:usd|eur|gbp|chf|cad|aud)?(?:per)?mwh"),
  PER_KWH("/kWh", Kind.PRICE, 1e3, 1, "(?:usd|eur|gbp|chf|cad|aud)?(?:per)?kwh"),
  CENTS_PER_KWH("ct/kWh", Kind.PRICE, 10, 1, "(?:ct?|cents?|p)(?:per)?kwh");

  /** What a unit measures. */
  enum Kind {
    POWER,
    ENERGY,
    RATE,
    PRICE,
    NONE
  }

  private static final List<Pattern> SPELLINGS =
      Arrays.stream(values())
          .map(unit -> Pattern.compile(unit.spelling.replace("~", "(?:co2(?:eq?)?)?(?:per)?")))
          .toList();

  final String symbol;
  private final Kind kind;
  private final double numerator;
  private final double denominator;
  private final String spelling;

  Unit(String symbol, Kind kind, double numerator, double denominator, String spelling) {
    this.symbol = symbol;
    this.kind = kind;
    this.numerator = numerator;
    this.denominator = denominator;
    this.spelling = spelling;
  }

  /** The unit so spelt that can be turned into this kind, or null. */
  static @Nullable Unit of(String text, Kind wanted) {
    String letters = Names.foldHeader(text.replace('¢', 'c'));
    for (Unit unit : all(wanted)) {
      if (SPELLINGS.get(List.of(values()).indexOf(unit)).matcher(letters).matches()) {
        return unit;
      }
    }
    return null;
  }

  /** The units that can be turned into this kind. */
  static List<Unit> all(Kind wanted) {
    return Arrays.stream(values())
        .filter(unit -> unit.kind == wanted || (isElectric(unit.kind) && isElectric(wanted)))
        .toList();
  }

  static boolean isElectric(Kind kind) {
    return kind == Kind.POWER || kind == Kind.ENERGY;
  }

  /** A value in this unit as one of the wanted kind, over an interval of so many hours. */
  double convert(double value, Kind wanted, double hours) {
    if (kind == wanted && numerator == denominator) {
      return value;
    }
    double scaled = value * numerator / denominator;
    if (kind != wanted) {
      scaled = kind == Kind.POWER ? scaled * hours : scaled / hours;
    }
    // 1.61891 GW must be the very double that 1618.91 MW is, or it would count as a correction.
    double decimal = Math.rint(scaled * 1e9) / 1e9;
    return Math.abs(decimal - scaled) <= 3 * Math.ulp(scaled) ? decimal : scaled;
  }
}
