package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.spec.Data;

/**
 * The order of the times at which rows were censored, found once for all replicates. Each stratum has a slot for the
 * start, and then one for each such time. A row is at risk in its stratum's slots up to its own; an event leaves before
 * the censoring that it ties with.
 *
 * @param stratumOfCell by cell of the first horizon
 * @param starts each stratum's first slot, and then the number of slots
 * @param lastBefore by stratum and horizon, the last slot before that time
 */
public record RiskSets(int[] stratumOfCell, int[] starts, int[][] lastBefore) {
  /**
   * Appends two columns: each row's slot, and 1 if it was censored.
   *
   * @param byCell whether each subgroup of an arm is a stratum, and not the arm
   */
  static RiskSets append(Data data, Layout layout, boolean byCell, Workers workers, List<double[][]> columns) {
    Cells cells = layout.cells();
    int strata = byCell ? cells.countAtHorizon() : cells.armCount();
    RiskSets sets = new RiskSets(IntStream.range(0, cells.countAtHorizon()).map(cell -> cell % strata).toArray(),
        new int[strata + 1], new int[strata][cells.horizonCount()]);
    IntBuffer status = data.status().orElseThrow();
    DoubleBuffer time = data.outcome();
    double[][] times = new double[strata][];
    workers.each(strata, stratum -> {
      int[] tiles = layout.tiles(cells.arm(stratum), byCell ? cells.group(stratum) : Layout.ANY);
      times[stratum] = distinct(layout.rows(tiles).filter(row -> status.get(row) == 0)
          .mapToDouble(row -> time.get(row) + 0.0).sorted().toArray());
    });
    for (int stratum = 0; stratum < strata; stratum++) {
      int start = sets.starts[stratum];
      double[] own = times[stratum];
      sets.starts[stratum + 1] = start + own.length + 1;
      Arrays.setAll(sets.lastBefore[stratum], horizon -> start + countBefore(own, cells.time(horizon)));
    }
    double[][] slots = new double[layout.tileCount()][];
    double[][] censored = new double[layout.tileCount()][];
    workers.each(slots.length, tile -> {
      Cancellation.check();
      int stratum = sets.stratumOfCell[layout.cell(tile)];
      int[] rows = layout.rows(tile);
      censored[tile] = new double[rows.length];
      slots[tile] = new double[rows.length];
      for (int i = 0; i < rows.length; i++) {
        censored[tile][i] = status.get(rows[i]) == 0 ? 1 : 0;
        slots[tile][i] = sets.starts[stratum] + countBefore(times[stratum], time.get(rows[i]) + 0.0)
            + censored[tile][i];
      }
    });
    columns.add(slots);
    columns.add(censored);
    return sets;
  }

  public int slotCount() {
    return starts[starts.length - 1];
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

  private static double[] distinct(double[] sorted) {
    return IntStream.range(0, sorted.length).filter(i -> i == 0 || sorted[i] > sorted[i - 1])
        .mapToDouble(i -> sorted[i]).toArray();
  }

  private static int countBefore(double[] sorted, double time) {
    int found = Arrays.binarySearch(sorted, time);
    return found >= 0 ? found : -found - 1;
  }
}
