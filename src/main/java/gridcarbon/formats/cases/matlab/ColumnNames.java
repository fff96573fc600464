package gridcarbon.formats.cases.matlab;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The constants that MATPOWER's index functions return, in the order that they return them. */
final class ColumnNames {
  static final List<String> FUNCTIONS = List.of("idx_bus", "idx_brch", "idx_gen", "idx_cost");

  private ColumnNames() {}

  static Map<String, Integer> of(String function) {
    Map<String, Integer> names = new LinkedHashMap<>();
    switch (function) {
      case "idx_bus" -> {
        count(names, 1, "PQ PV REF NONE");
        count(names, 1, "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN");
        count(names, 14, "LAM_P LAM_Q MU_VMAX MU_VMIN");
      }
      case "idx_brch" -> {
        count(names, 1, "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS");
        count(names, 14, "PF QF PT QT MU_SF MU_ST");
        count(names, 12, "ANGMIN ANGMAX");
        count(names, 20, "MU_ANGMIN MU_ANGMAX");
      }
      case "idx_gen" -> {
        count(names, 1, "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN");
        count(names, 22, "MU_PMAX MU_PMIN MU_QMAX MU_QMIN");
        count(names, 11, "PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX");
        count(names, 17, "RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF");
      }
      case "idx_cost" -> {
        count(names, 1, "PW_LINEAR POLYNOMIAL");
        count(names, 1, "MODEL STARTUP SHUTDOWN NCOST COST");
      }
      default -> {}
    }
    return names;
  }

  private static void count(Map<String, Integer> names, int first, String words) {
    int value = first;
    for (String word : words.split(" ", -1)) {
      names.put(word, value++);
    }
  }
}
