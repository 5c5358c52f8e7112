package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Data;

/**
 * The rows in use, sorted by cell, then by how long they are seen, and cut into tiles. Tiles keep passes in cache, keep
 * every array small for the garbage collector, and fix the order of all sums. Any set of rows that a model or a mean
 * needs is a list of tiles. The rows of a target population come last, and are no part of {@link #tiles()}. A
 * unit is what is deleted or resampled: a cluster, or else a row.
 */
public final class Layout {
  /** Stands for every arm, or every subgroup. */
  public static final int ANY = -1;

  private final Cells cells;
  private final int dataRows;
  /** Rows of one cell that are seen in the same sets form a block. */
  private final int[] blockOfTile;
  private final int[][] rows;
  private final int[] study;
  private final int[] all;
  private final int rowCount;
  private final int capacity;
  private final int[][] units;
  private final double[][] weights;
  private final double[][] copies;
  private final int unitCount;
  private final boolean clustered;

  /** It takes the study's rows that are in use, and every target row that has weight. */
  public Layout(Data data, Cells cells, boolean[] inStudy) {
    boolean[] used = withTargetRows(data, inStudy);
    this.cells = cells;
    dataRows = data.rows();
    int[] blockOfRow = blockOfRow(data);
    int[] blockRows = new int[studyBlocks() + cells.groupCount()];
    for (int row = 0; row < dataRows; row++) {
      blockRows[blockOfRow[row]] += used[row] ? 1 : 0;
    }
    int[] firstTile = new int[blockRows.length + 1];
    int largest = 0;
    for (int block = 0; block < blockRows.length; block++) {
      firstTile[block + 1] = firstTile[block] + (blockRows[block] + Vectors.TILE - 1) / Vectors.TILE;
      largest = Math.max(largest, blockRows[block]);
    }
    capacity = Math.min(Vectors.TILE, largest);
    blockOfTile = new int[firstTile[blockRows.length]];
    rows = cutIntoTiles(blockOfRow, blockRows, firstTile, used);
    all = IntStream.range(0, rows.length).toArray();
    study = tiles(ANY, ANY);
    rowCount = rowCount(study);
    clustered = data.clusters().isPresent();
    int[] unitOfRow = clustered || rowCount(all) < dataRows ? numberUnits(data, used) : null;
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
    copies = data.sampling().frequencies().hasRemaining() ? gather(data.sampling().frequencies()) : null;
    weights = data.weights().isPresent() || copies != null ? caseWeights(data) : null;
  }

  public Cells cells() {
    return cells;
  }

  /** The rows of the data, used or not. */
  public int dataRows() {
    return dataRows;
  }

  public int rowCount() {
    return rowCount;
  }

  public int rowCount(int[] tiles) {
    int count = 0;
    for (int tile : tiles) {
      count += size(tile);
    }
    return count;
  }

  /** The rows, each as often as it is counted. */
  public int people() {
    return people(study);
  }

  public int people(int[] tiles) {
    double count = 0;
    for (int tile : tiles) {
      count += copies == null ? size(tile) : Vectors.sum(copies[tile], size(tile));
    }
    return (int) count;
  }

  /** How often each row is counted. */
  public double[] copies(int tile) {
    return copies == null ? Vectors.indicator(true) : copies[tile];
  }

  public int unitCount() {
    return unitCount;
  }

  /** The units that have a row in the tiles. */
  public int unitCount(int[] tiles) {
    BitSet seen = new BitSet(unitCount);
    for (int tile : tiles) {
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

  /** Every tile of the study. Callers must not change the array. */
  public int[] tiles() {
    return study;
  }

  /** Those, and any of a target population. */
  public int[] allTiles() {
    return all;
  }

  /** The same for one subgroup. */
  public int[] allTiles(int group) {
    return Arrays.stream(all).filter(tile -> cells.group(cell(tile)) == group).toArray();
  }

  public int[] targetTiles() {
    return Arrays.copyOfRange(all, study.length, all.length);
  }

  public boolean hasTarget() {
    return study.length < all.length;
  }

  public boolean isTarget(int tile) {
    return blockOfTile[tile] >= studyBlocks();
  }

  /** The clusters of the study; 0 if it has none. */
  public int clusterCount() {
    return !clustered ? 0 : hasTarget() ? unitCount(study) : unitCount;
  }

  /** The tiles of an arm in a subgroup; either may be {@link #ANY}. */
  public int[] tiles(int arm, int group) {
    int[] found = new int[rows.length];
    int count = 0;
    for (int tile = 0; tile < rows.length && !isTarget(tile); tile++) {
      if ((arm == ANY || arm == arm(tile)) && (group == ANY || group == cells.group(cell(tile)))) {
        found[count++] = tile;
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** Those of the tiles whose outcome is seen in a set. */
  public int[] seen(int[] tiles, int set) {
    int[] found = new int[tiles.length];
    int count = 0;
    for (int tile : tiles) {
      found[count] = tile;
      count += isSeen(tile, set) ? 1 : 0;
    }
    return Arrays.copyOf(found, count);
  }

  public boolean isSeen(int tile, int set) {
    return !isTarget(tile) && set + blockOfTile[tile] % (cells.setCount() + 1) < cells.setCount();
  }

  /** Whether every row of an arm, or of {@link #ANY}, is seen in a set. */
  public boolean allSeen(int arm, int set) {
    return seen(tiles(arm, ANY), set).length == tiles(arm, ANY).length;
  }

  /** The tiles of a cell's arm and subgroup that are seen in its set. They are adjacent. */
  public int[] cellTiles(int cell) {
    return seen(tiles(cells.arm(cell), cells.group(cell)), cells.set(cell));
  }

  /** The cell of the tile's arm and subgroup at the first point. A target's tile counts as of the first arm. */
  public int cell(int tile) {
    int block = blockOfTile[tile];
    return isTarget(tile) ? (block - studyBlocks()) * cells.armCount() : block / (cells.setCount() + 1);
  }

  public int arm(int tile) {
    return cells.arm(cell(tile));
  }

  public int size(int tile) {
    return rows[tile].length;
  }

  /** The size of the largest tile. */
  public int capacity() {
    return capacity;
  }

  /** Each row's position in the data. */
  public int[] rows(int tile) {
    return rows[tile];
  }

  /** The same for several tiles, one after another. */
  public IntStream rows(int[] tiles) {
    return Arrays.stream(tiles).flatMap(tile -> Arrays.stream(rows[tile]));
  }

  public int[] units(int tile) {
    return units[tile];
  }

  /** Sampling weights times counts, with mean 1 in the study. A target's people weigh as much on average. */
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

  private int studyBlocks() {
    return cells.countAtPoint() * (cells.setCount() + 1);
  }

  private static boolean[] withTargetRows(Data data, boolean[] inStudy) {
    boolean[] used = data.hasTargetRows() ? inStudy.clone() : inStudy;
    RowWeights rows = new RowWeights(data);
    for (int row = 0; data.hasTargetRows() && row < used.length; row++) {
      used[row] |= data.isTarget(row) && rows.hasWeight(row);
    }
    return used;
  }

  private int[] blockOfRow(Data data) {
    int[] blocks = new int[dataRows];
    data.arms().get(blocks);
    IntBuffer groups = data.subgroups().orElse(null);
    Outcomes outcomes = new Outcomes(data, cells);
    for (int row = 0; row < dataRows; row++) {
      int group = groups == null ? 0 : groups.get(row);
      int cell = blocks[row] + cells.armCount() * group;
      blocks[row] = data.isTarget(row) ? studyBlocks() + group
          : cell * (cells.setCount() + 1) + cells.setCount() - outcomes.reach(row);
    }
    return blocks;
  }

  private int[][] cutIntoTiles(int[] blockOfRow, int[] blockRows, int[] firstTile, boolean[] used) {
    int[][] tiles = new int[blockOfTile.length][];
    for (int block = 0; block < blockRows.length; block++) {
      for (int tile = firstTile[block]; tile < firstTile[block + 1]; tile++) {
        blockOfTile[tile] = block;
        tiles[tile] = new int[Math.min(Vectors.TILE, blockRows[block] - (tile - firstTile[block]) * Vectors.TILE)];
      }
    }
    int[] placed = new int[blockRows.length];
    for (int row = 0; row < dataRows; row++) {
      if (used[row]) {
        int position = placed[blockOfRow[row]]++;
        tiles[firstTile[blockOfRow[row]] + position / Vectors.TILE][position % Vectors.TILE] = row;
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

  private double[][] caseWeights(Data data) {
    double[][] tiles = gather(data.weights().orElse(data.sampling().frequencies()));
    for (int tile = 0; data.weights().isPresent() && tile < tiles.length; tile++) {
      Vectors.multiply(tiles[tile], copies(tile), size(tile), tiles[tile]);
    }
    scale(tiles, study, rowCount);
    scale(tiles, targetTiles(), (double) rowCount * people(targetTiles()) / people());
    return tiles;
  }

  private static void scale(double[][] weights, int[] tiles, double wanted) {
    double total = 0;
    for (int tile : tiles) {
      total += Vectors.sum(weights[tile], weights[tile].length);
    }
    for (int tile : tiles) {
      for (int i = 0; i < weights[tile].length; i++) {
        weights[tile][i] = weights[tile][i] / total * wanted;
      }
    }
  }
}
