package org.pelate.internal.data;

import java.nio.DoubleBuffer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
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

  /** The weights of the rows that are kept, and 0 for the others. */
  public double[] where(IntPredicate kept, int rows) {
    return IntStream.range(0, rows).mapToDouble(row -> kept.test(row) ? weight(row) : 0).toArray();
  }
}
