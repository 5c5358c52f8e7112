package org.pelate.internal.model;

import java.util.Arrays;
import org.pelate.internal.data.Layout;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/** What one band of tiles adds up of a likelihood: its score, and when asked its information. */
class BandSums {
  final double[] sums;
  private final int columns;
  private final int rows;
  private Gram gram;
  private boolean hasInformation;

  /** The information is that of an intercept and {@code columns} more. */
  BandSums(int size, int columns, Layout layout) {
    sums = new double[size];
    this.columns = columns;
    rows = layout.capacity();
  }

  final void start(boolean withInformation) {
    Arrays.fill(sums, 0);
    hasInformation = withInformation;
    if (withInformation) {
      gram = gram == null ? new Gram(columns, rows) : gram;
      gram.clear();
    }
  }

  final Gram gram() {
    return gram;
  }

  final void add(BandSums other) {
    Vectors.addScaled(other.sums, 1, sums.length, sums);
    if (hasInformation) {
      gram.add(other.gram);
    }
  }
}
