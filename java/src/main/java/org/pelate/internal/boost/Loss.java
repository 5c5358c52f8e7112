package org.pelate.internal.boost;

import org.pelate.internal.numeric.Elementary;

/** A deviance with its canonical link. In the margin f, its gradient is mean - y and its curvature the variance. */
public enum Loss {
  SQUARED, LOGISTIC, POISSON, MULTICLASS;

  /** Replaces the first n margins of each output by the means. */
  public void toMeans(double[][] values, int n) {
    if (this == SQUARED) {
      return;
    }
    for (double[] output : values) {
      Elementary.exp(output, n, output);
    }
    for (int i = 0; this != POISSON && i < n; i++) {
      double total = this == LOGISTIC ? 1 : 0;
      for (double[] output : values) {
        total += output[i];
      }
      for (double[] output : values) {
        output[i] /= total;
      }
    }
  }

  public double variance(double mean) {
    return this == SQUARED ? 1 : this == POISSON ? mean : mean * (1 - mean);
  }

  /** The margin of a mean, kept finite. */
  public double link(double mean) {
    double bounded = Math.max(1e-6, mean);
    return switch (this) {
      case SQUARED -> mean;
      case POISSON, MULTICLASS -> StrictMath.log(bounded);
      case LOGISTIC -> StrictMath.log(bounded / Math.max(1e-6, 1 - mean));
    };
  }

  /** One output's part of half the deviance. */
  double of(double y, double mean) {
    return switch (this) {
      case SQUARED -> (y - mean) * (y - mean) / 2;
      case LOGISTIC -> entropy(y, mean) + entropy(1 - y, 1 - mean);
      case POISSON -> entropy(y, mean) - y + mean;
      case MULTICLASS -> entropy(y, mean);
    };
  }

  private static double entropy(double y, double mean) {
    return y <= 0 ? 0 : y * StrictMath.log(y / Math.max(1e-16, mean));
  }
}
