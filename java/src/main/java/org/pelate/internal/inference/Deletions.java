package org.pelate.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The units that the jackknife refits without, and how many units each refit stands for.
 *
 * <p>In a large sample the one-step deletions are nearly right, and what they miss is estimated as in a survey: units
 * are drawn systematically, with probability proportional to their likely error, so the most fragile are all refitted.
 * The draw needs no seed and does not depend on row order. The number of refits is bounded, and falls to 0 as the
 * likely error becomes negligible, so the cost is O(n p^2).
 */
record Deletions(int[] units, double[] weights) {
  private static final int MOST_REFITS = 400;
  /** The relative error in the variance that is aimed at. */
  private static final double AIM = 0.002;
  private static final double LARGEST_LEVERAGE = 0.99;
  /** A unit that moves the logarithm of a mean by more than this, as one of a few events does, is always refitted. */
  private static final double LARGEST_BEND = 0.05;

  static Deletions all(int count) {
    int[] units = new int[count];
    double[] weights = new double[count];
    for (int unit = 0; unit < count; unit++) {
      units[unit] = unit;
      weights[unit] = 1;
    }
    return new Deletions(units, weights);
  }

  static Deletions sample(UnitInfluence influence, double[] leverage, int affordable) {
    int count = leverage.length;
    double[] shares = influence.largestShares();
    float[] errors = new float[count];
    double total = 0;
    List<Integer> bending = new ArrayList<>();
    for (int unit = 0; unit < count; unit++) {
      if (influence.largestBend(unit) > LARGEST_BEND) {
        bending.add(unit);
        continue;
      }
      // A deletion is about its influence value over 1 - h. The 1 / count covers a unit that fits itself exactly.
      double remainder = 1 - Math.min(LARGEST_LEVERAGE, leverage[unit]);
      errors[unit] = (float) ((shares[unit] + 1.0 / count) * Math.max(0, 1 / (remainder * remainder) - 1));
      total += errors[unit];
    }
    int most = Math.min(Math.min(MOST_REFITS, affordable), count - bending.size());
    int draws = (int) Math.min(most, total * total / (AIM * AIM));
    return (draws == 0 ? all(0) : systematic(errors, total, draws)).and(bending);
  }

  Deletions where(IntPredicate wanted) {
    int[] kept = IntStream.range(0, units.length).filter(k -> wanted.test(units[k])).toArray();
    return new Deletions(Arrays.stream(kept).map(k -> units[k]).toArray(),
        Arrays.stream(kept).mapToDouble(k -> weights[k]).toArray());
  }

  Deletions and(List<Integer> certain) {
    Deletions joined = new Deletions(Arrays.copyOf(units, units.length + certain.size()),
        Arrays.copyOf(weights, units.length + certain.size()));
    for (int k = 0; k < certain.size(); k++) {
      joined.units[units.length + k] = certain.get(k);
      joined.weights[units.length + k] = 1;
    }
    return joined;
  }

  private static Deletions systematic(float[] errors, double total, int draws) {
    // The bits of a non-negative float sort as the float does.
    long[] ascending = new long[errors.length];
    for (int unit = 0; unit < errors.length; unit++) {
      ascending[unit] = (long) Float.floatToIntBits(errors[unit]) << 32 | unit;
    }
    Arrays.sort(ascending);
    int[] units = new int[draws];
    double[] weights = new double[draws];
    int taken = 0;
    int position = errors.length - 1;
    double left = total;
    while (taken < draws && errors[(int) ascending[position]] > 0
        && (double) errors[(int) ascending[position]] * (draws - taken) >= left) {
      units[taken] = (int) ascending[position--];
      weights[taken] = 1;
      left -= errors[units[taken++]];
    }
    double spacing = left / (draws - taken);
    for (double ahead = spacing / 2; position >= 0 && taken < draws; position--) {
      int unit = (int) ascending[position];
      ahead -= errors[unit];
      if (ahead < 0 && errors[unit] > 0) {
        units[taken] = unit;
        weights[taken++] = spacing / errors[unit];
        ahead += spacing;
      }
    }
    return new Deletions(Arrays.copyOf(units, taken), Arrays.copyOf(weights, taken));
  }
}
