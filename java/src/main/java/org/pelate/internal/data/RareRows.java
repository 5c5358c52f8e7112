package org.pelate.internal.data;

import java.util.Arrays;
import java.util.List;

/** For each of the table's covariates that is a {@link Dummy}, the positions of its rare rows in one tile. */
final class RareRows {
  /** Column j has the positions from starts[j] up to starts[j + 1]. */
  private final int[] starts;
  private final short[] positions;

  /** Those of the whole tile. A column that is no dummy is null. */
  RareRows(List<Dummy> columns, int tile) {
    starts = new int[columns.size() + 1];
    for (int j = 0; j < columns.size(); j++) {
      starts[j + 1] = starts[j] + (columns.get(j) == null ? 0 : columns.get(j).rows()[tile].length);
    }
    positions = new short[starts[columns.size()]];
    for (int j = 0; j < columns.size(); j++) {
      if (columns.get(j) != null) {
        System.arraycopy(columns.get(j).rows()[tile], 0, positions, starts[j], starts[j + 1] - starts[j]);
      }
    }
  }

  /** Room for any part of the whole. */
  RareRows(RareRows whole) {
    starts = new int[whole.starts.length];
    positions = new short[whole.positions.length];
  }

  /** Takes those of the whole tile's rows that are among the first {@code size} chosen ones, at their new positions. */
  void select(RareRows whole, int[] chosen, int size, int[] scratch) {
    if (positions.length == 0) {
      return;
    }
    Arrays.fill(scratch, -1);
    for (int i = 0; i < size; i++) {
      scratch[chosen[i]] = i;
    }
    int kept = 0;
    for (int j = 1; j < starts.length; j++) {
      for (int k = whole.starts[j - 1]; k < whole.starts[j]; k++) {
        int position = scratch[whole.positions[k]];
        positions[kept] = (short) position;
        kept += ~position >>> 31;
      }
      starts[j] = kept;
    }
  }

  /** Adds a value to a column's rare rows. */
  void add(int column, double value, double[] out) {
    for (int k = starts[column], end = starts[column + 1]; k < end; k++) {
      out[positions[k]] += value;
    }
  }

  /** In two halves, so that each addition need not wait for the one before. */
  double sum(int column, double[] values) {
    int start = starts[column];
    int half = (starts[column + 1] - start) / 2;
    double first = start + 2 * half < starts[column + 1] ? values[positions[start + 2 * half]] : 0;
    double second = 0;
    for (int k = start; k < start + half; k++) {
      first += values[positions[k]];
      second += values[positions[k + half]];
    }
    return first + second;
  }
}
