package org.pelate.internal.data;

import java.util.Arrays;

/**
 * A column with two values, of which one is rare. Whitening fills it in; this says where the rare value was.
 *
 * @param rows by tile, the positions that have it
 * @param indicator that of those rows, as a combination of the intercept and the whitened columns up to its own
 */
record Dummy(short[][] rows, double[] indicator) {
  /** Up to this share of the rows, visiting them one by one is quicker than a vectorised pass over all. */
  private static final double RARE = 0.3;

  /** From a standardised column and its loadings on the whitened ones; null if it is not of that kind. */
  static Dummy of(double[][] column, double[] loadings, Layout layout) {
    double first = column[0][0];
    double second = first;
    int likeFirst = 0;
    for (double[] tile : column) {
      for (double value : tile) {
        second = second == first ? value : second;
        if (value != first && value != second) {
          return null;
        }
        likeFirst += value == first ? 1 : 0;
      }
    }
    int total = layout.rowCount(layout.allTiles());
    if (first == second || Math.min(likeFirst, total - likeFirst) > RARE * total) {
      return null;
    }
    double rare = 2L * likeFirst < total ? first : second;
    double common = rare == first ? second : first;
    short[][] rows = new short[column.length][];
    short[] found = new short[layout.capacity()];
    for (int tile = 0; tile < rows.length; tile++) {
      int count = 0;
      for (int i = 0; i < column[tile].length; i++) {
        found[count] = (short) i;
        count += column[tile][i] == rare ? 1 : 0;
      }
      rows[tile] = Arrays.copyOf(found, count);
    }
    double[] indicator = new double[loadings.length + 1];
    indicator[0] = -common;
    System.arraycopy(loadings, 0, indicator, 1, loadings.length);
    Moments.shiftAndScale(indicator, 0, rare - common);
    return new Dummy(rows, indicator);
  }
}
