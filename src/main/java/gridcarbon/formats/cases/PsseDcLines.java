package gridcarbon.formats.cases;

import com.powsybl.psse.model.pf.PsseTwoTerminalDcTransmissionLine;
import com.powsybl.psse.model.pf.PsseVoltageSourceConverter;
import com.powsybl.psse.model.pf.PsseVoltageSourceConverterDcTransmissionLine;
import gridcarbon.formats.cases.PsseText.Section;
import gridcarbon.grid.DcLine;
import java.util.stream.DoubleStream;

/**
 * Turns PSS/E's DC lines into controllable transfers. A cable loses R × P² / V²; here it loses, at
 * any power, the share that it loses at its schedule.
 */
final class PsseDcLines {
  private static final int LINES_PER_RECORD = 3;
  private static final int HOLDS_CURRENT = 2;
  private static final int HOLDS_VOLTAGE = 1;

  private PsseDcLines() {}

  static void read(PsseCase raw) {
    int line = 0;
    for (var link : raw.model.getTwoTerminalDcTransmissionLines()) {
      addTwoTerminal(raw, raw.text.place(Section.TWO_TERMINAL_DC, line), link);
      line += LINES_PER_RECORD;
    }
    line = 0;
    for (var link : raw.model.getVoltageSourceConverterDcTransmissionLines()) {
      addVsc(raw, raw.text.place(Section.VSC_DC, line), link);
      line += LINES_PER_RECORD;
    }
  }

  /** The file states no rating, so the line carries from nothing up to its schedule. */
  private static void addTwoTerminal(
      PsseCase raw, Place place, PsseTwoTerminalDcTransmissionLine link) {
    double kv = link.getVschd();
    double setting = Math.abs(link.getSetvl());
    double scheduledMw = link.getMdc() == HOLDS_CURRENT ? setting * kv / 1000 : setting;
    double lossPerMw = cableLossPerMw(link.getRdc(), scheduledMw, kv);
    // A negative setting is the power that arrives.
    double sentMw = link.getSetvl() < 0 ? scheduledMw / (1 - lossPerMw) : scheduledMw;
    raw.grid.add(
        place,
        new DcLine(
            "dc_" + PsseFields.decode(link.getName()),
            raw.index(place, link.getRectifier().getIp()),
            raw.index(place, link.getInverter().getIp()),
            0,
            sentMw,
            0,
            lossPerMw,
            link.getMdc() != 0));
  }

  /** It carries either way, up to its converters' rating, or its schedule if they have none. */
  private static void addVsc(
      PsseCase raw, Place place, PsseVoltageSourceConverterDcTransmissionLine link) {
    PsseVoltageSourceConverter from = link.getConverter1();
    PsseVoltageSourceConverter to = link.getConverter2();
    boolean live = link.getMdc() != 0 && from.getType() != 0 && to.getType() != 0;
    boolean fromHoldsVoltage = from.getType() == HOLDS_VOLTAGE;
    if (live && fromHoldsVoltage == (to.getType() == HOLDS_VOLTAGE)) {
      raw.grid.refuse(place, "exactly one converter of a VSC line must hold the voltage (TYPE 1)");
    }
    double kv = (fromHoldsVoltage ? from : to).getDcset();
    double scheduledMw = Math.abs((fromHoldsVoltage ? to : from).getDcset());
    double limitMw =
        DoubleStream.of(from.getSmax(), to.getSmax())
            .filter(mva -> mva > 0)
            .min()
            .orElse(scheduledMw);
    // ALOSS is in kW, and BLOSS in kW for each ampere.
    double converterLossPerMw = kv > 0 ? (from.getBloss() + to.getBloss()) / kv : 0;
    raw.grid.add(
        place,
        new DcLine(
            "vsc_" + PsseFields.decode(link.getName()),
            raw.index(place, from.getIbus()),
            raw.index(place, to.getIbus()),
            0 - limitMw,
            limitMw,
            (from.getAloss() + to.getAloss()) / 1000,
            converterLossPerMw + cableLossPerMw(link.getRdc(), scheduledMw, kv),
            live));
  }

  private static double cableLossPerMw(double ohms, double powerMw, double kv) {
    return kv > 0 ? ohms * powerMw / (kv * kv) : 0;
  }
}
