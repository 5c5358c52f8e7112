package org.pelate.internal.numeric;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution: scalars for intervals and tests, and whole tiles for the probit link. */
public final class Normal {
  /** The largest size of argument in a tile. The distribution function is within rounding of 0 or 1 there. */
  public static final double BOUND = 8;

  private static final double ROOT_TWO = Math.sqrt(2);
  private static final double PEAK = 1 / Math.sqrt(2 * Math.PI);

  private Normal() {}

  /** The z with P(|Z| at most z) equal to the level. */
  public static double criticalValue(double level) {
    return ROOT_TWO * Erf.erfInv(level);
  }

  /** P(|Z| above z), accurate far into the tail. */
  public static double twoSidedTail(double z) {
    return Erf.erfc(z / ROOT_TWO);
  }

  public static void density(double[] x, int n, double[] out) {
    Vectors.multiply(x, x, n, out);
    Vectors.affine(out, -0.5, 0, n, out);
    Elementary.exp(out, n, out);
    Vectors.affine(out, PEAK, 0, n, out);
  }

  public static void distribution(double[] x, int n, double[] out) {
    density(x, n, out);
    for (int i = 0; i < n; i++) {
      double tail = out[i] * millsRatio(Math.abs(x[i]));
      out[i] = x[i] < 0 ? tail : 1 - tail;
    }
  }

  /** M(x) = P(Z above x) / density(x), for x from 0 to the bound. */
  public static double millsRatio(double x) {
    return MillsRatio.at(x);
  }

  /**
   * Taylor series of M around knots, since the library's erfc iterates and allocates on each call. The coefficients
   * follow from M' = x M - 1.
   */
  private static final class MillsRatio {
    private static final int KNOTS_PER_UNIT = 32;
    private static final int TERMS = 8;
    private static final double[][] SERIES = series();

    static double at(double x) {
      int knot = (int) (x * KNOTS_PER_UNIT + 0.5);
      double step = x - (double) knot / KNOTS_PER_UNIT;
      double[] c = SERIES[knot];
      double tail = c[4] + step * (c[5] + step * (c[6] + step * c[7]));
      return c[0] + step * (c[1] + step * (c[2] + step * (c[3] + step * tail)));
    }

    private static double[][] series() {
      double[][] series = new double[(int) (BOUND * KNOTS_PER_UNIT) + 1][TERMS];
      for (int knot = 0; knot < series.length; knot++) {
        double x = (double) knot / KNOTS_PER_UNIT;
        double[] c = series[knot];
        c[0] = twoSidedTail(x) / (2 * PEAK * StrictMath.exp(-x * x / 2));
        c[1] = x * c[0] - 1;
        for (int k = 2; k < TERMS; k++) {
          c[k] = (x * c[k - 1] + c[k - 2]) / k;
        }
      }
      return series;
    }
  }
}
