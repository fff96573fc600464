package gridcarbon.store.result;

import static gridcarbon.store.schema.Tables.BLEND;
import static gridcarbon.store.schema.Tables.BUS_BLOCK;
import static gridcarbon.store.schema.Tables.DISPATCH;
import static gridcarbon.store.schema.Tables.LINE_BLOCK;
import static java.util.Objects.requireNonNull;

import gridcarbon.engine.Outcome;
import gridcarbon.grid.Generator;
import gridcarbon.grid.Grid;
import gridcarbon.grid.Period;
import gridcarbon.store.Filters;
import gridcarbon.store.Session;
import gridcarbon.store.copy.Copy;
import gridcarbon.store.copy.Row;
import gridcarbon.store.network.Network;
import gridcarbon.trace.Mixes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jooq.Table;

/** One revision's rows in the four result tables, as {@link FigureRows} wrote them. */
public final class StoredFigures {
  private static final List<Table<?>> TABLES = List.of(DISPATCH, LINE_BLOCK, BUS_BLOCK, BLEND);

  private final List<List<Row>> rowsByTable =
      TABLES.stream().<List<Row>>map(table -> new ArrayList<>()).toList();
  private int crc;

  /** Whose figures they are. */
  public record Owner(Instant start, int revision) {}

  /** Every revision's figures in a period, which must be short enough to hold in memory. */
  public static Map<Owner, StoredFigures> read(Session session, Network network, Period period) {
    Map<Owner, StoredFigures> figures = new HashMap<>();
    for (Table<?> table : TABLES) {
      Copy.out(
          session,
          session
              .sql()
              .selectFrom(table)
              .where(
                  requireNonNull(table.field(BLEND.NETWORK_ID)).eq(network.id()),
                  Filters.within(requireNonNull(table.field(BLEND.INTERVAL_START)), period))
              .orderBy(requireNonNull(table.getPrimaryKey()).getFields()),
          row -> {
            Instant start = row.time();
            row.raw();
            StoredFigures own =
                figures.computeIfAbsent(new Owner(start, row.int4()), key -> new StoredFigures());
            own.rowsByTable.get(TABLES.indexOf(table)).add(row);
            own.crc += row.crc();
          });
    }
    return figures;
  }

  /** The sum of the rows' CRCs. */
  public int crc() {
    return crc;
  }

  /**
   * Decodes the rows, which can be done once.
   *
   * @throws IllegalStateException if they do not fit the grid
   */
  public Figures decode(Grid grid) {
    require(rows(DISPATCH).size() == 1);
    Row dispatch = rows(DISPATCH).get(0);
    dispatch.raw();
    double[] outputMw = dispatch.float8s();
    double[] kgPerMwh =
        dispatch.skipNull()
            ? grid.generators().stream().mapToDouble(Generator::kgPerMwh).toArray()
            : dispatch.float8s();
    require(outputMw.length == grid.generators().size() && kgPerMwh.length == outputMw.length);
    boolean[] marginal = new boolean[outputMw.length];
    mark(marginal, dispatch.int2s(), 0);

    Blocks lines = new Blocks(rows(LINE_BLOCK), grid.lineCount(), FigureRows.LINES_PER_BLOCK);
    double[] fromMw = lines.column(Double.NaN);
    double[] toMw = lines.column(fromMw.clone());
    double[] lineKgPerHour = lines.column(Double.NaN);
    boolean[] binding = new boolean[grid.lineCount()];
    for (int block = 0; block < lines.rows.size(); block++) {
      mark(binding, lines.rows.get(block).int2s(), block * FigureRows.LINES_PER_BLOCK - 1);
    }

    Blocks buses = new Blocks(rows(BUS_BLOCK), grid.buses().size(), FigureRows.BUSES_PER_BLOCK);
    double[] demandMw = buses.column(Double.NaN);
    double[] average = buses.column(Double.NaN);
    double[] traced = buses.column(Double.NaN);
    double[] system = buses.column(Double.NaN);
    double[] price = buses.column(Double.NaN);
    double[] injectionMw = buses.column(0);
    double[] lossMw = buses.column(0);
    double[] chargingMw = buses.column(0);
    double[] mismatchMw = buses.column(0);
    return new Figures(
        new Outcome.Units(outputMw, marginal),
        kgPerMwh,
        new Outcome.Lines(fromMw, toMw, binding),
        lineKgPerHour,
        demandMw,
        new Outcome.Buses(average, traced, system, price, injectionMw, lossMw, mismatchMw),
        chargingMw,
        mixes(grid));
  }

  private Mixes mixes(Grid grid) {
    IntStream.Builder termStart = IntStream.builder().add(0);
    IntStream.Builder termPart = IntStream.builder();
    DoubleStream.Builder termWeight = DoubleStream.builder();
    int terms = 0;
    for (Row block : rows(BUS_BLOCK)) {
      int[] ends = block.int2s();
      int[] blendNos = block.int2s();
      int[] sourceNos = block.int2s();
      double[] weights = block.float8s();
      require(blendNos.length == weights.length && sourceNos.length == weights.length);
      for (int slot = 1; slot < ends.length; slot++) {
        require(ends[slot] >= 0 && ends[slot] <= weights.length);
        termStart.add(terms + ends[slot]);
      }
      for (int i = 0; i < weights.length; i++) {
        require(blendNos[i] < rows(BLEND).size());
        termPart.add(blendNos[i] < 0 ? ~source(sourceNos[i], grid) : blendNos[i]);
        termWeight.add(weights[i]);
      }
      terms += weights.length;
    }

    int[] blendStart = new int[rows(BLEND).size() + 1];
    IntStream.Builder blendSource = IntStream.builder();
    DoubleStream.Builder blendShare = DoubleStream.builder();
    for (int blend = 0; blend < rows(BLEND).size(); blend++) {
      Row row = rows(BLEND).get(blend);
      require(row.int4() == blend);
      int[] sourceNos = row.int2s();
      double[] shares = row.float8s();
      require(sourceNos.length == shares.length);
      Arrays.stream(sourceNos).forEach(no -> blendSource.add(source(no, grid)));
      Arrays.stream(shares).forEach(blendShare);
      blendStart[blend + 1] = blendStart[blend] + shares.length;
    }
    int[] starts = termStart.build().toArray();
    require(starts.length == grid.buses().size() + 1);
    return new Mixes(
        starts,
        termPart.build().toArray(),
        termWeight.build().toArray(),
        blendStart,
        blendSource.build().toArray(),
        blendShare.build().toArray());
  }

  private List<Row> rows(Table<?> table) {
    return rowsByTable.get(TABLES.indexOf(table));
  }

  private static int source(int sourceNo, Grid grid) {
    require(sourceNo < grid.generators().size() && sourceNo >= -grid.buses().size());
    return sourceNo >= 0 ? sourceNo : grid.injectionSource(-1 - sourceNo);
  }

  private static void mark(boolean[] marks, int[] places, int offset) {
    for (int place : places) {
      require(place + offset >= 0 && place + offset < marks.length);
      marks[place + offset] = true;
    }
  }

  private static void require(boolean fits) {
    if (!fits) {
      throw new IllegalStateException("the stored figures are missing or do not fit the network");
    }
  }

  /** The rows of one table, whose array columns are read in turn and joined end to end. */
  private static final class Blocks {
    final List<Row> rows;
    private final int length;
    private final int blockLength;

    Blocks(List<Row> rows, int length, int blockLength) {
      this.rows = rows;
      this.length = length;
      this.blockLength = blockLength;
      require(rows.size() == (length + blockLength - 1) / blockLength);
      for (int block = 0; block < rows.size(); block++) {
        rows.get(block).raw();
        require(rows.get(block).int4() == block);
      }
    }

    double[] column(double whereNull) {
      double[] values = new double[length];
      Arrays.fill(values, whereNull);
      return column(values);
    }

    double[] column(double[] whereNull) {
      for (int block = 0; block < rows.size(); block++) {
        if (!rows.get(block).skipNull()) {
          double[] part = rows.get(block).float8s();
          require(part.length == Math.min(blockLength, length - block * blockLength));
          System.arraycopy(part, 0, whereNull, block * blockLength, part.length);
        }
      }
      return whereNull;
    }
  }
}
