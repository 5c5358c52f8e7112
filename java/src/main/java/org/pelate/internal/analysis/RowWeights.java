package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import org.pelate.spec.Data;

/** How much each row of the data counts, where the weights or the counts may be absent. */
record RowWeights(DoubleBuffer weights, DoubleBuffer counts) {
  RowWeights(Data data) {
    this(data.weights().orElse(null), data.sampling().frequencies());
  }

  double weight(int row) {
    return weights == null ? 1 : weights.get(row);
  }

  double copies(int row) {
    return counts.hasRemaining() ? counts.get(row) : 1;
  }
}
