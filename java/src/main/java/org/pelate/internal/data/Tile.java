package org.pelate.internal.data;

import org.pelate.internal.numeric.Vectors;

/** The rows of one tile of the table that a sample gives positive weight, packed together. */
public final class Tile {
  private final Table table;
  private final int index;
  private final int arm;
  private final int fullSize;
  private final double[][] borrowedCovariates;
  private boolean whole = true;
  private int size;
  private int[] positions = new int[0];
  private double[] weight;
  private double[][] outcomes;
  private double[][] fixed;
  private double[][] covariates;
  private RareRows rareRows;

  /** With {@code borrowedCovariates}, covariates are packed into that shared space at each use and not kept. */
  Tile(Table table, int index, double[][] borrowedCovariates) {
    this.table = table;
    this.index = index;
    this.borrowedCovariates = borrowedCovariates;
    arm = table.layout().arm(index);
    fullSize = table.layout().size(index);
    size = fullSize;
  }

  public int index() {
    return index;
  }

  public int arm() {
    return arm;
  }

  public int size() {
    return size;
  }

  /** Case weights: sampling weights times the counts in the resample. */
  public double[] weight() {
    return whole ? table.layout().weights(index) : weight;
  }

  /** Ones if the tile is in the arm, and zeros if not. */
  public double[] isIn(int other) {
    return Vectors.indicator(arm == other);
  }

  public double[] outcome(int set) {
    return whole ? table.outcomes(index)[set] : outcomes[set];
  }

  /** A calibrated covariate, supplied values, or a column of the {@link RiskSets} or the {@link CurveColumns}. */
  public double[] fixed(int column) {
    return fixedColumns()[column];
  }

  public double[][] fixedColumns() {
    return whole ? table.fixed(index) : fixed;
  }

  /** The whitened columns of all designs; valid until another tile's are asked for. */
  public double[][] covariates() {
    if (whole) {
      return table.covariates(index);
    }
    return borrowedCovariates == null ? covariates : pack(table.covariates(index), borrowedCovariates);
  }

  /** Writes its own rows' values, from those of the whole tile. */
  public void take(double[] ofWhole, double[] out) {
    for (int i = 0; i < size; i++) {
      out[i] = ofWhole[whole ? i : positions[i]];
    }
  }

  /** Whether none of the whole tile's first rows is left out. */
  public boolean keepsFirst(int rows) {
    int last = Math.min(rows, fullSize) - 1;
    return whole || (last < size && positions[last] == last);
  }

  RareRows rareRows() {
    return whole ? table.rareRows(index) : rareRows;
  }

  /** Enough room for this tile in almost every later resample. */
  int roomToGrow() {
    return Math.min(fullSize, size + size / 12 + 16);
  }

  /** Gives row i the count {@code counts[keys[i]]}. The last two arguments are working space. */
  void select(double[] counts, int[] keys, int[] chosen, double[] chosenCounts) {
    int kept = 0;
    long unlikeOne = 0;
    for (int i = 0; i < fullSize; i++) {
      // No branch: whether a row is in a resample cannot be predicted.
      double count = counts[keys[i]];
      long bits = Double.doubleToRawLongBits(count);
      chosen[kept] = i;
      chosenCounts[kept] = count;
      kept += (int) (-bits >>> 63);
      unlikeOne |= bits ^ Double.doubleToRawLongBits(1);
    }
    size = kept;
    whole = unlikeOne == 0;
    if (whole) {
      return;
    }
    if (weight == null || weight.length < size) {
      allocate(roomToGrow());
    }
    System.arraycopy(chosen, 0, positions, 0, size);
    weigh(table.layout().weights(index), chosenCounts);
    rareRows.select(table.rareRows(index), positions, size, chosen);
    pack(table.outcomes(index), outcomes);
    pack(table.fixed(index), fixed);
    if (borrowedCovariates == null) {
      pack(table.covariates(index), covariates);
    }
  }

  private void weigh(double[] samplingWeights, double[] counts) {
    for (int i = 0; i < size; i++) {
      weight[i] = counts[i] * samplingWeights[positions[i]];
    }
  }

  private double[][] pack(double[][] columns, double[][] out) {
    for (int j = 0; j < columns.length; j += 2) {
      int other = Math.min(j + 1, columns.length - 1);
      Vectors.gather(columns[j], columns[other], positions, size, out[j], out[other]);
    }
    return out;
  }

  private void allocate(int room) {
    positions = new int[room];
    weight = new double[room];
    rareRows = new RareRows(table.rareRows(index));
    outcomes = new double[table.outcomes(index).length][room];
    fixed = new double[table.fixed(index).length][room];
    covariates = borrowedCovariates == null ? new double[table.covariates(index).length][room] : null;
  }
}
