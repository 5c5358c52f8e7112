package org.pelate.internal.numeric;

/**
 * exp and log over a tile, from arithmetic and square roots alone. HotSpot vectorises these loops, which it cannot do
 * for {@link Math#exp} or {@link Math#log}, and they give the same bits on every processor.
 */
public final class Elementary {
  /** The largest size of argument for {@link #exp}. A logistic probability is within rounding of 0 or 1 there. */
  public static final double EXP_BOUND = 36;

  private static final double LOG_BOUND = 64;

  private Elementary() {}

  /** exp(x) = exp(x / 32)^32 by the (7, 7) Pade approximant; relative error below 1e-13 within the bound. */
  public static void exp(double[] x, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      double reduced = x[i] * (1.0 / 32);
      double square = reduced * reduced;
      double even = 1 + square * (3.0 / 26 + square * (5.0 / 3432 + square * (1.0 / 308880)));
      double odd = reduced * (0.5 + square * (5.0 / 312 + square * (1.0 / 11440 + square * (1.0 / 17297280))));
      double power = (even + odd) / (even - odd);
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      out[i] = power * power;
    }
  }

  /** The sum of w log(x), with an absolute error below 1e-14 in each logarithm. */
  public static double weightedLogSum(double[] w, double[] x, int n, double[] scratch) {
    reduce(x, n, scratch);
    series(scratch, n);
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += w[i] * (x[i] < LOG_BOUND && x[i] > 1 / LOG_BOUND ? scratch[i] : StrictMath.log(x[i]));
    }
    return sum;
  }

  /** log(x) = 16 atanh(z), with z = (r - 1) / (r + 1) and r the eighth root of x; |z| is at most 0.255. */
  private static void reduce(double[] x, int n, double[] z) {
    for (int i = 0; i < n; i++) {
      double root = Math.sqrt(Math.sqrt(Math.sqrt(x[i])));
      z[i] = (root - 1) / (root + 1);
    }
  }

  private static void series(double[] z, int n) {
    for (int i = 0; i < n; i++) {
      double s = z[i] * z[i];
      double tail = 16.0 / 13 + s * (16.0 / 15 + s * (16.0 / 17 + s * (16.0 / 19 + s * (16.0 / 21 + s * (16.0 / 23)))));
      z[i] *= 16 + s * (16.0 / 3 + s * (16.0 / 5 + s * (16.0 / 7 + s * (16.0 / 9 + s * (16.0 / 11 + s * tail)))));
    }
  }
}
