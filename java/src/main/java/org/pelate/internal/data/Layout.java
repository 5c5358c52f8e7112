package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Data;

/**
 * The rows in use, sorted by arm and cut into tiles. Tiles keep passes in cache, keep every array small for the garbage
 * collector, and fix the order of all sums. A unit is what is deleted or resampled: a cluster, or else a row.
 */
public final class Layout {
  private final int dataRows;
  private final int[] armRows = new int[2];
  private final int[] firstTile = new int[3];
  private final int[][] rows;
  private final int[][] units;
  private final double[][] weights;
  private final int unitCount;
  private final boolean clustered;

  public Layout(Data data, boolean[] used) {
    dataRows = data.rows();
    IntBuffer treatment = data.treatment();
    for (int row = 0; row < dataRows; row++) {
      armRows[1 - treatment.get(row)] += used[row] ? 1 : 0;
    }
    for (int arm = 0; arm < 2; arm++) {
      firstTile[arm + 1] = firstTile[arm] + (armRows[arm] + Vectors.TILE - 1) / Vectors.TILE;
    }
    rows = cutIntoTiles(treatment, used);
    clustered = data.clusters().isPresent();
    int[] unitOfRow = clustered || rowCount() < dataRows ? numberUnits(data, used) : null;
    units = unitOfRow == null ? rows : new int[rows.length][];
    int lastUnit = unitOfRow == null ? dataRows - 1 : -1;
    for (int tile = 0; unitOfRow != null && tile < rows.length; tile++) {
      units[tile] = new int[size(tile)];
      for (int i = 0; i < size(tile); i++) {
        units[tile][i] = unitOfRow[rows[tile][i]];
        lastUnit = Math.max(lastUnit, units[tile][i]);
      }
    }
    unitCount = lastUnit + 1;
    weights = data.weights().isPresent() ? scaleToMeanOne(gather(data.weights().get())) : null;
  }

  /** The rows of the data, used or not. */
  public int dataRows() {
    return dataRows;
  }

  public int rowCount() {
    return armRows[0] + armRows[1];
  }

  public int rowCount(Arm arm) {
    return armRows[arm.index()];
  }

  public int unitCount() {
    return unitCount;
  }

  /** The units that have a row in the arm. */
  public int unitCount(Arm arm) {
    BitSet seen = new BitSet(unitCount);
    for (int tile = firstTile(arm); tile < endTile(arm); tile++) {
      for (int unit : units[tile]) {
        seen.set(unit);
      }
    }
    return seen.cardinality();
  }

  public boolean clustered() {
    return clustered;
  }

  public int tileCount() {
    return rows.length;
  }

  public int firstTile(Arm arm) {
    return firstTile[arm.index()];
  }

  public int endTile(Arm arm) {
    return firstTile[arm.index() + 1];
  }

  public Arm arm(int tile) {
    return tile < firstTile[1] ? Arm.TREATED : Arm.CONTROL;
  }

  public int size(int tile) {
    return rows[tile].length;
  }

  /** The size of the largest tile. */
  public int capacity() {
    return Math.min(Vectors.TILE, Math.max(armRows[0], armRows[1]));
  }

  /** Each row's position in the data. */
  public int[] rows(int tile) {
    return rows[tile];
  }

  public int[] units(int tile) {
    return units[tile];
  }

  /** Sampling weights, with mean 1 over all tiles. */
  public double[] weights(int tile) {
    return weights == null ? Vectors.indicator(true) : weights[tile];
  }

  /** A column of the data, by tile. */
  public double[][] gather(DoubleBuffer column) {
    double[][] tiles = new double[rows.length][];
    for (int tile = 0; tile < tiles.length; tile++) {
      Cancellation.check();
      tiles[tile] = gather(column, rows[tile]);
    }
    return tiles;
  }

  /** The sum of the rows' values in each unit. */
  public double[] unitTotals(TileVector values) {
    double[] totals = new double[unitCount];
    for (int tile = 0; tile < rows.length; tile++) {
      for (int i = 0; i < size(tile); i++) {
        totals[units[tile][i]] += values.get(tile)[i];
      }
    }
    return totals;
  }

  /** Puts one tile's values at their rows' positions in the data. */
  public void scatter(int tile, double[] values, double[] byRow) {
    int[] positions = rows[tile];
    for (int i = 0; i < positions.length; i++) {
      byRow[positions[i]] = values[i];
    }
  }

  private static double[] gather(DoubleBuffer column, int[] positions) {
    double[] values = new double[positions.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = column.get(positions[i]);
    }
    return values;
  }

  private int[][] cutIntoTiles(IntBuffer treatment, boolean[] used) {
    int[][] tiles = new int[firstTile[2]][];
    for (int tile = 0; tile < tiles.length; tile++) {
      Arm arm = arm(tile);
      tiles[tile] = new int[Math.min(Vectors.TILE, rowCount(arm) - (tile - firstTile(arm)) * Vectors.TILE)];
    }
    int[] placed = new int[2];
    for (int row = 0; row < dataRows; row++) {
      if (used[row]) {
        int arm = 1 - treatment.get(row);
        int position = placed[arm]++;
        tiles[firstTile[arm] + position / Vectors.TILE][position % Vectors.TILE] = row;
      }
    }
    return tiles;
  }

  /** Units are numbered as they first appear, so that neither the labels nor the arms' order affects a resample. */
  private static int[] numberUnits(Data data, boolean[] used) {
    IntBuffer labels = data.clusters().orElse(null);
    Map<Integer, Integer> numbers = new HashMap<>();
    int[] unitOfRow = new int[used.length];
    int next = 0;
    for (int row = 0; row < used.length; row++) {
      if (used[row]) {
        Integer known = labels == null ? null : numbers.putIfAbsent(labels.get(row), next);
        unitOfRow[row] = known == null ? next++ : known;
      }
    }
    return unitOfRow;
  }

  private double[][] scaleToMeanOne(double[][] tiles) {
    double total = 0;
    for (double[] tile : tiles) {
      total += Vectors.sum(tile, tile.length);
    }
    for (double[] tile : tiles) {
      for (int i = 0; i < tile.length; i++) {
        tile[i] = tile[i] / total * rowCount();
      }
    }
    return tiles;
  }
}
