package org.pelate.internal.numeric;

/**
 * exp and log over a tile, from arithmetic and square roots alone. HotSpot vectorises these loops, which it cannot do
 * for {@link Math#exp} or {@link Math#log}, and they give the same bits on every processor.
 */
public final class Elementary {
  /** Arguments of {@link #exp} are held to this size. A logistic probability is within rounding of 0 or 1 there. */
  public static final double EXP_BOUND = 36;

  private Elementary() {}

  /** exp(x) = exp(x / 128)^128, with x moved to within the bound; relative error below 1e-13. */
  public static void exp(double[] x, int n, double[] out) {
    root(x, n, out);
    for (int i = 0; i < n; i++) {
      out[i] = power(out[i]);
    }
  }

  /** exp(x) / (1 + exp(x)), likewise. */
  public static void logistic(double[] x, int n, double[] out) {
    root(x, n, out);
    for (int i = 0; i < n; i++) {
      double odds = power(out[i]);
      out[i] = odds / (1 + odds);
    }
  }

  /** The sum of w log(top / bottom), with an absolute error below 1e-14 in each logarithm. */
  public static double weightedLogRatio(double[] w, double[] top, double[] bottom, int n, double[] scratch) {
    reduce(top, bottom, n, scratch);
    series(scratch, n);
    double sum = 0;
    boolean exact = true;
    for (int i = 0; i < n; i++) {
      sum += w[i] * scratch[i];
      exact &= Math.abs(scratch[i]) < 1;
    }
    // A call in the loop above would slow it down, even if it were never made.
    for (int i = 0; !exact && i < n; i++) {
      sum += Math.abs(scratch[i]) < 1 ? 0 : w[i] * (StrictMath.log(top[i] / bottom[i]) - scratch[i]);
    }
    return sum;
  }

  /** exp(x / 128), by the (5, 5) Pade approximant. It has a loop of its own, as two short chains beat a long one. */
  private static void root(double[] x, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      // Twice x, held to the bound; min and max cost far more.
      double reduced = (Math.abs(x[i] + EXP_BOUND) - Math.abs(x[i] - EXP_BOUND)) * (1.0 / 256);
      double square = reduced * reduced;
      double even = 1 + square * (1.0 / 9 + square * (1.0 / 1008));
      double odd = reduced * (0.5 + square * (1.0 / 72 + square * (1.0 / 30240)));
      out[i] = (even + odd) / (even - odd);
    }
  }

  private static double power(double root) {
    double second = root * root;
    double fourth = second * second;
    double eighth = fourth * fourth;
    double sixteenth = eighth * eighth;
    double thirtySecond = sixteenth * sixteenth;
    double sixtyFourth = thirtySecond * thirtySecond;
    return sixtyFourth * sixtyFourth;
  }

  /** log(x) = 4 atanh(z), with z = (r - 1) / (r + 1) and r the root of x. */
  private static void reduce(double[] top, double[] bottom, int n, double[] z) {
    for (int i = 0; i < n; i++) {
      z[i] = (top[i] - bottom[i]) / (top[i] + bottom[i] + 2 * Math.sqrt(top[i] * bottom[i]));
    }
  }

  /** It rises with z, and is exact to rounding while it lies between -1 and 1. */
  private static void series(double[] z, int n) {
    for (int i = 0; i < n; i++) {
      double s = z[i] * z[i];
      double cube = s * s * s;
      double low = 4 + s * (4.0 / 3 + s * (4.0 / 5));
      double middle = 4.0 / 7 + s * (4.0 / 9 + s * (4.0 / 11));
      double high = 4.0 / 13 + s * (4.0 / 15 + s * (4.0 / 17 + s * (4.0 / 19 + s * (4.0 / 21))));
      z[i] *= low + cube * (middle + cube * high);
    }
  }
}
