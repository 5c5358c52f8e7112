package org.pelate.internal.likelihood;

import org.pelate.spec.Effect;

/** The function g in theta = sum(c g(mean)). */
public record EffectScale(Effect effect) {
  public double link(double mean) {
    return switch (effect) {
      case DIFFERENCE -> mean;
      case RATIO -> StrictMath.log(mean);
      case ODDS_RATIO -> StrictMath.log(mean / (1 - mean));
    };
  }

  public double inverse(double linked) {
    return switch (effect) {
      case DIFFERENCE -> linked;
      case RATIO -> StrictMath.exp(linked);
      case ODDS_RATIO -> 1 / (1 + StrictMath.exp(-linked));
    };
  }

  /** The derivative of the mean in g(mean), which is 1 / g'(mean). */
  public double meanSlope(double mean) {
    return switch (effect) {
      case DIFFERENCE -> 1;
      case RATIO -> mean;
      case ODDS_RATIO -> mean * (1 - mean);
    };
  }

  /** The second derivative of the mean in g(mean). */
  double meanCurvature(double mean) {
    return switch (effect) {
      case DIFFERENCE -> 0;
      case RATIO -> mean;
      case ODDS_RATIO -> mean * (1 - mean) * (1 - 2 * mean);
    };
  }

  /** Whether g is defined at a mean that is known to within the margin. */
  public boolean admits(double mean, double margin) {
    return switch (effect) {
      case DIFFERENCE -> Double.isFinite(mean);
      case RATIO -> mean > margin && Double.isFinite(mean);
      case ODDS_RATIO -> mean > margin && mean < 1 - margin;
    };
  }
}
