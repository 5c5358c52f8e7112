package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import org.pelate.spec.Data;

/** How much each row of the data counts, where the weights or the counts may be absent. */
public record RowWeights(DoubleBuffer weights, DoubleBuffer counts) {
  public RowWeights(Data data) {
    this(data.weights().orElse(null), data.sampling().frequencies());
  }

  public double weight(int row) {
    return weights == null ? 1 : weights.get(row);
  }

  public boolean hasWeight(int row) {
    return weight(row) > 0 && copies(row) > 0;
  }

  public double copies(int row) {
    return counts.hasRemaining() ? counts.get(row) : 1;
  }
}
