package org.pelate.internal.numeric;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Sorting and searching among values that may tie. */
public final class Ranks {
  private Ranks() {}

  /** The rows in the order of their values. Ties are in the order of the rows. */
  public static int[] sorted(int[] rows, DoubleBuffer values) {
    double[] distinct = distinct(Arrays.stream(rows).mapToDouble(row -> values.get(row) + 0.0).sorted().toArray());
    return Arrays.stream(rows).mapToLong(row -> (long) countBelow(distinct, values.get(row)) << 32 | row).sorted()
        .mapToInt(key -> (int) key).toArray();
  }

  public static double[] distinct(double[] sorted) {
    return IntStream.range(0, sorted.length).filter(i -> i == 0 || sorted[i] > sorted[i - 1])
        .mapToDouble(i -> sorted[i] + 0.0).toArray();
  }

  /** How many of the ascending, distinct values lie below this one. Adding 0 turns -0 into 0. */
  public static int countBelow(double[] distinct, double value) {
    int found = Arrays.binarySearch(distinct, value + 0.0);
    return found >= 0 ? found : -found - 1;
  }

  public static int countUpTo(double[] distinct, double value) {
    int found = Arrays.binarySearch(distinct, value + 0.0);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
