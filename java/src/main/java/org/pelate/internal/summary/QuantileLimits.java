package org.pelate.internal.summary;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.guard.Require;
import org.pelate.internal.numeric.Ranks;
import org.pelate.report.Interval;

/**
 * The values that may be limits of one arm's quantile, at any level. It is part of the stored formats.
 *
 * @param values in ascending order
 * @param deviates for each value, by how many standard errors the share at or below it exceeds the probability. They
 *     ascend too, since a limit is the first value at which they reach -z or z
 * @param isHeaped whether so many rows share a value near the quantile that it is far from normal
 */
public record QuantileLimits(double[] values, double[] deviates, boolean isHeaped) {
  /** No level asks for more, so the values beyond it are not kept. */
  public static final double LARGEST_DEVIATE = 40;
  static final QuantileLimits NONE = new QuantileLimits(new double[0], new double[0], false);

  public QuantileLimits {
    Require.intact(values.length == deviates.length, "quantiles");
  }

  /** From a deviate for each slot of the table. One that is NaN can be no limit. */
  static QuantileLimits of(LifeTable table, double[] bySlot, boolean isHeaped) {
    List<Integer> slots = new ArrayList<>();
    double highest = -LARGEST_DEVIATE;
    for (int slot = 1; slot < bySlot.length && highest < LARGEST_DEVIATE; slot++) {
      if (table.events[slot] > 0 && bySlot[slot] > highest) {
        slots.add(slot);
        highest = bySlot[slot];
      }
    }
    return new QuantileLimits(slots.stream().mapToDouble(table::time).toArray(),
        slots.stream().mapToDouble(slot -> bySlot[slot]).toArray(), isHeaped);
  }

  /**
   * The limits at a critical value. An upper one that the data do not reach is infinite. A quantile that is not reached
   * itself is NaN, and has a lower limit if the data reach that.
   */
  public Interval around(double quantile, double z) {
    double lower = firstReaching(-z);
    double upper = firstReaching(z);
    if (Double.isNaN(quantile)) {
      return Double.isFinite(lower) ? new Interval(lower, upper) : new Interval(Double.NaN, Double.NaN);
    }
    return new Interval(Math.min(lower, quantile), Math.max(upper, quantile));
  }

  /** Whether the data end within the interval, above or, short of a heap there, below. */
  boolean isCut(double z) {
    return Double.isInfinite(firstReaching(z)) || (!isHeaped && deviates[0] >= -z);
  }

  private double firstReaching(double deviate) {
    int position = Ranks.countBelow(deviates, deviate);
    return position < values.length ? values[position] : Double.POSITIVE_INFINITY;
  }
}
