package org.pelate.internal.data;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Vectors;

/**
 * The table under case weights: the whole sample, a bootstrap resample, or the sample without one unit. Each thread has
 * its own and reuses it.
 */
public final class Sample {
  /** Past this many covariate values a thread keeps no packed copy of them, which saves memory and changes no bit. */
  public static final long MOST_PACKED_VALUES = 1 << 23;

  private final Table table;
  private final boolean staysWhole;
  private final Workers workers;
  private final Tile[] tiles;
  private final int[] chosen;
  private final double[] chosenCounts;
  private final int[] cellRows;

  /** It starts as the whole sample. Only one that stays so may spread its passes over threads. */
  public Sample(Table table, boolean staysWhole) {
    this.table = table;
    this.staysWhole = staysWhole;
    workers = staysWhole ? table.workers() : Workers.serial();
    Layout layout = table.layout();
    int columns = table.covariates(0).length;
    boolean large = (long) columns * layout.rowCount() > MOST_PACKED_VALUES;
    double[][] borrowed = large ? new double[columns][layout.capacity()] : null;
    tiles = new Tile[layout.tileCount()];
    for (int index = 0; index < tiles.length; index++) {
      tiles[index] = new Tile(table, index, borrowed);
    }
    chosen = new int[layout.capacity()];
    chosenCounts = new double[layout.capacity()];
    cellRows = new int[layout.cells().countAtPoint()];
  }

  public Table table() {
    return table;
  }

  public Layout layout() {
    return table.layout();
  }

  /** Whether it is the whole sample for good, and no replicate's. */
  public boolean staysWhole() {
    return staysWhole;
  }

  public int tileCount() {
    return tiles.length;
  }

  /** Every pass over the data comes through here, which is what lets a job stop promptly. */
  public Tile tile(int index) {
    Cancellation.check();
    return tiles[index];
  }

  /** The threads for the steps of a fit to this sample. */
  public Workers workers() {
    return workers;
  }

  public <S> Bands<S> bands(int[] ofTiles, Supplier<S> newSpace) {
    return new Bands<>(staysWhole ? workers : null, ofTiles, table.covariates(0).length, newSpace);
  }

  /** Working space for one tile. */
  public double[] newScratch() {
    return new double[layout().capacity()];
  }

  /** The sum of a product over the study's rows. */
  public double sum(Function<Tile, double[]> first, Function<Tile, double[]> second) {
    double sum = 0;
    for (int index : layout().tiles()) {
      Tile tile = tile(index);
      sum += Vectors.dot(first.apply(tile), second.apply(tile), tile.size());
    }
    return sum;
  }

  /** Takes each unit as often as its count says, which need not be whole; or each row of the data, if {@code byRow}. */
  public void select(double[] counts, boolean byRow) {
    Layout layout = layout();
    Arrays.fill(cellRows, 0);
    for (int index = 0; index < tiles.length; index++) {
      Tile tile = tile(index);
      tile.select(counts, byRow ? layout.rows(index) : layout.units(index), chosen, chosenCounts);
      cellRows[layout.cell(index)] += layout.isSeen(index, layout.cells().setCount() - 1) ? tile.size() : 0;
    }
    for (int rows : cellRows) {
      if (rows == 0) {
        throw new PelateException(Code.ARMS, "The resample has an empty cell.");
      }
    }
  }
}
