package org.pelate.internal.boost;

import java.nio.DoubleBuffer;

/** A function of one feature. A column of the {@link Start} is a product of these. */
sealed interface Piece {
  int feature();

  /** Multiplies each entry of the column by the piece's value in its row. */
  void multiply(Bins bins, int[] rows, double[] column);

  /**
   * (x - mean) / deviation, which levels off at the bound so that an outlier cannot make a product explode. It is 0
   * where x is missing.
   */
  record Slope(int feature, double mean, double deviation, double bound) implements Piece {
    @Override
    public void multiply(Bins bins, int[] rows, double[] column) {
      DoubleBuffer values = bins.features().get(feature).values();
      double scale = 1 / deviation;
      for (int i = 0; i < rows.length; i++) {
        double value = (values.get(rows[i]) - mean) * scale;
        column[i] *= Double.isNaN(value) ? 0 : Math.max(-bound, Math.min(bound, value));
      }
    }
  }

  /** 1 in the bins that are on the given side of a split, and 0 in the others. */
  record Step(int feature, byte[] sides, int side) implements Piece {
    @Override
    public void multiply(Bins bins, int[] rows, double[] column) {
      byte[] binOfRow = bins.column(feature);
      for (int i = 0; i < rows.length; i++) {
        column[i] *= 1 ^ side ^ sides[binOfRow[rows[i]] & 0xff];
      }
    }
  }
}
