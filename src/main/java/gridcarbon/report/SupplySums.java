package gridcarbon.report;

import static java.util.Objects.requireNonNull;

import gridcarbon.grid.Grid;
import gridcarbon.store.result.Figures;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What each source supplied to each consumer: an area, a bus or a site. */
final class SupplySums {
  private record Key(@Nullable String consumer, String generator, @Nullable String fuel) {}

  /** Indexed by source. */
  private static final class Received {
    final double[] energyMwh;
    final double[] emissionsKg;

    Received(int sources) {
      energyMwh = new double[sources];
      emissionsKg = new double[sources];
    }
  }

  private final IdentityHashMap<Grid, Map<@Nullable String, Received>> byGrid =
      new IdentityHashMap<>();
  private final List<Grid> grids = new ArrayList<>();

  /** Splits what a consumer took at each bus in one interval. */
  void add(Grid grid, Figures figures, @Nullable String consumer, double[] energyMwhByBus) {
    if (!byGrid.containsKey(grid)) {
      grids.add(grid);
    }
    Received received =
        byGrid
            .computeIfAbsent(grid, key -> new LinkedHashMap<>())
            .computeIfAbsent(consumer, key -> new Received(grid.sourceCount()));
    figures
        .mixes()
        .split(
            energyMwhByBus,
            (source, energyMwh) -> {
              received.energyMwh[source] += energyMwh;
              received.emissionsKg[source] += energyMwh * figures.sourceKgPerMwh(grid, source);
            });
  }

  List<Rows.Supply> rows() {
    Map<Key, Sum> sums = new LinkedHashMap<>();
    for (Grid grid : grids) {
      requireNonNull(byGrid.get(grid))
          .forEach(
              (consumer, received) -> {
                for (int source = 0; source < received.energyMwh.length; source++) {
                  if (received.energyMwh[source] > 0) {
                    Sum.in(sums, new Key(consumer, grid.sourceId(source), grid.sourceFuel(source)))
                        .add(received.energyMwh[source], received.emissionsKg[source]);
                  }
                }
              });
    }
    List<Rows.Supply> rows = new ArrayList<>();
    sums.forEach(
        (key, sum) ->
            rows.add(
                new Rows.Supply(
                    key.consumer, key.generator, key.fuel, sum.energyMwh(), sum.emissionsKg())));
    return rows;
  }
}
