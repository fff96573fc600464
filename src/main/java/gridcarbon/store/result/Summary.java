package gridcarbon.store.result;

import static java.lang.Double.NaN;

import gridcarbon.engine.Outcome;
import org.jspecify.annotations.Nullable;

/** An interval's row of audit.interval_summary. The figures are NaN unless it is solved. */
public record Summary(
    Status status,
    @Nullable String detail,
    double demandMw,
    double cost,
    double emissionsKg,
    double demandEmissionsKg,
    double lossEmissionsKg,
    double chargingEmissionsKg) {

  public static Summary of(Outcome outcome, double hours) {
    if (outcome instanceof Outcome.Infeasible infeasible) {
      return unsolved(Status.INFEASIBLE, infeasible.detail());
    }
    if (outcome instanceof Outcome.Failed failed) {
      return unsolved(Status.FAILED, failed.detail());
    }
    Outcome.Totals totals = ((Outcome.Solved) outcome).totals();
    return new Summary(
        Status.SOLVED,
        null,
        totals.demandMw(),
        totals.costPerHour() * hours,
        totals.emissionsKgPerHour() * hours,
        totals.demandEmissionsKgPerHour() * hours,
        totals.lossEmissionsKgPerHour() * hours,
        totals.chargingEmissionsKgPerHour() * hours);
  }

  public static Summary unsolved(Status status, String detail) {
    return new Summary(status, detail, NaN, NaN, NaN, NaN, NaN, NaN);
  }
}
