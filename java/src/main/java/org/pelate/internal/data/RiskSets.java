package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Ranks;
import org.pelate.spec.Data;
import org.pelate.spec.Measure;

/**
 * The order of the times at which rows are <em>marked</em>, as censored or as having an event, found once for all
 * replicates. Each stratum has a slot for the start, and then one for each such time. A row is at risk in its stratum's
 * slots up to its own; an event leaves before the censoring that it ties with.
 *
 * @param stratumOfCell by cell of the first point
 * @param starts each stratum's first slot, and then the number of slots
 * @param times by stratum
 * @param slotColumn the position of the rows' slots among the table's fixed columns
 * @param markColumn that of the column which is 1 for a marked row
 * @param hasCompeting whether the next column marks the events of other causes
 */
public record RiskSets(int[] stratumOfCell, int[] starts, double[][] times, int slotColumn, int markColumn,
    boolean hasCompeting) {
  /**
   * Those of censoring. It appends their columns.
   *
   * @param byCell whether each subgroup of an arm is a stratum, and not the arm
   */
  static RiskSets ofCensoring(Data data, Layout layout, boolean byCell, Workers workers, List<double[][]> columns) {
    Cells cells = layout.cells();
    int strata = byCell ? cells.countAtPoint() : cells.armCount();
    IntBuffer status = data.status().orElseThrow();
    DoubleBuffer time = data.outcome();
    double[][] times = new double[strata][];
    workers.each(strata, stratum -> {
      int[] tiles = layout.tiles(cells.arm(stratum), byCell ? cells.group(stratum) : Layout.ANY);
      times[stratum] = distinctTimes(layout.rows(tiles).filter(row -> status.get(row) == 0), time);
    });
    RiskSets sets = of(times, cells, columns.size(), false);
    columns.add(column(layout, workers, (stratum, row) -> sets.slotBefore(stratum, time.get(row))
        + (status.get(row) == 0 ? 1 : 0), sets));
    columns.add(column(layout, workers, (stratum, row) -> status.get(row) == 0 ? 1 : 0, sets));
    return sets;
  }

  /** Those of the outcome, in one stratum. Every value of an outcome that is no time counts as an event. */
  static RiskSets ofEvents(Data data, Layout layout, Workers workers, List<double[][]> columns) {
    Points points = layout.cells().points();
    IntBuffer status = data.status().orElse(null);
    DoubleBuffer time = data.outcome();
    double end = points.kind() == Points.Kind.HAZARD && !points.values().isEmpty() ? points.time(0) : Double.MAX_VALUE;
    int causes = points.measure() == Measure.RISK ? 2 : 1;
    IntUnaryOperator cause =
        row -> !(time.get(row) <= end) ? 0 : status == null ? 1 : Math.min(causes, status.get(row));
    double[][] times = {distinctTimes(layout.rows(layout.tiles()).filter(row -> cause.applyAsInt(row) > 0), time)};
    boolean competing = layout.rows(layout.tiles()).anyMatch(row -> cause.applyAsInt(row) > 1);
    RiskSets sets = of(times, layout.cells(), columns.size(), competing);
    columns.add(column(layout, workers, (stratum, row) -> sets.slotAt(stratum, time.get(row)), sets));
    columns.add(column(layout, workers, (stratum, row) -> cause.applyAsInt(row) == 1 ? 1 : 0, sets));
    if (competing) {
      columns.add(column(layout, workers, (stratum, row) -> cause.applyAsInt(row) > 1 ? 1 : 0, sets));
    }
    return sets;
  }

  /** The same slots, with the events of the other causes as the marks. */
  public RiskSets ofCompeting() {
    return new RiskSets(stratumOfCell, starts, times, slotColumn, markColumn + 1, false);
  }

  public int slotCount() {
    return starts[starts.length - 1];
  }

  /** A stratum's last slot before a time. */
  public int slotBefore(int stratum, double time) {
    return starts[stratum] + Ranks.countBelow(times[stratum], time);
  }

  /** The same, or the slot of that very time. */
  public int slotAt(int stratum, double time) {
    return starts[stratum] + Ranks.countUpTo(times[stratum], time);
  }

  public double[] slots(Tile tile) {
    return tile.fixed(slotColumn);
  }

  public double[] marks(Tile tile) {
    return tile.fixed(markColumn);
  }

  /** In place: each slot gets the sum over itself and the later ones of its stratum. */
  public void sumFromEnd(double[] values) {
    for (int stratum = 1; stratum < starts.length; stratum++) {
      for (int slot = starts[stratum] - 2; slot >= starts[stratum - 1]; slot--) {
        values[slot] += values[slot + 1];
      }
    }
  }

  /** In place: each slot gets the sum over itself and the earlier ones of its stratum. */
  public void sumFromStart(double[] values) {
    for (int stratum = 1; stratum < starts.length; stratum++) {
      for (int slot = starts[stratum - 1] + 1; slot < starts[stratum]; slot++) {
        values[slot] += values[slot - 1];
      }
    }
  }

  private static RiskSets of(double[][] times, Cells cells, int firstColumn, boolean competing) {
    int[] starts = new int[times.length + 1];
    for (int stratum = 0; stratum < times.length; stratum++) {
      starts[stratum + 1] = starts[stratum] + times[stratum].length + 1;
    }
    int[] stratumOfCell = IntStream.range(0, cells.countAtPoint()).map(cell -> cell % times.length).toArray();
    return new RiskSets(stratumOfCell, starts, times, firstColumn, firstColumn + 1, competing);
  }

  private static double[] distinctTimes(IntStream rows, DoubleBuffer time) {
    return Ranks.distinct(rows.mapToDouble(time::get).sorted().toArray());
  }

  /** By tile, a value of each row's stratum and position in the data. */
  private static double[][] column(Layout layout, Workers workers, IntBinaryOperator value, RiskSets sets) {
    double[][] tiles = new double[layout.tileCount()][];
    workers.each(tiles.length, tile -> {
      Cancellation.check();
      int stratum = sets.stratumOfCell[layout.cell(tile)];
      tiles[tile] = new double[layout.size(tile)];
      Arrays.setAll(tiles[tile], i -> value.applyAsInt(stratum, layout.rows(tile)[i]));
    });
    return tiles;
  }
}
