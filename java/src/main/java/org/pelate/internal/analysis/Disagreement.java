package org.pelate.internal.analysis;

import org.pelate.internal.numeric.Normal;
import org.pelate.internal.numeric.Vectors;

/** The rule for when two estimates of a term from the same rows differ by enough to matter. */
public final class Disagreement {
  /** A bias of one standard error takes the coverage of a 95% interval to 83%. */
  private static final double MATTERS = 1;
  /** How often chance alone may exceed the difference's own cut-off, over all terms. */
  private static final double CHANCE = 0.02;

  private Disagreement() {}

  /** A term's value, and each row's influence on it. */
  public record Estimate(double value, double[] influence) {}

  /**
   * Whether the difference is above the fit's standard error, and also beyond chance by its own.
   *
   * @param standardError the fit's, which may rest on more rows than the two estimates do
   * @param designEffect the ratio of that to the root sum of squares of the fit's influence values
   */
  public static boolean matters(Estimate fit, Estimate other, double standardError, double designEffect, int terms) {
    double squares = 0;
    for (int row = 0; row < fit.influence.length; row++) {
      squares += (fit.influence[row] - other.influence[row]) * (fit.influence[row] - other.influence[row]);
    }
    double byChance = Normal.criticalValue(1 - CHANCE / terms) * designEffect * Math.sqrt(squares);
    return Math.abs(fit.value - other.value) > Math.max(MATTERS * standardError, byChance);
  }

  public static double designEffect(double standardError, double[] influence) {
    return standardError / Math.sqrt(Vectors.dot(influence, influence, influence.length));
  }
}
