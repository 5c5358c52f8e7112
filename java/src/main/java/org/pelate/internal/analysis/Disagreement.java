package org.pelate.internal.analysis;

import java.util.List;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.numeric.Normal;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.ModelCheck;
import org.pelate.spec.Effect;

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

  /** For a check that found a difference. It says so if that was on a sample, and names the terms of several. */
  public static String warning(ModelCheck check, Effect effect, boolean onSample, boolean ofSeveral) {
    EffectScale scale = new EffectScale(effect == Effect.DIFFERENCE ? Effect.DIFFERENCE : Effect.RATIO);
    List<String> differences = check.terms().stream().filter(term -> !term.agrees())
        .map(term -> Names.format("%.4g against their %.4g%s", scale.inverse(term.learned()),
            scale.inverse(term.regression()), ofSeveral ? " for \"" + term.name() + "\"" : ""))
        .toList();
    return "The regressions may be misspecified. "
        + (onSample ? "On a sample of " + Names.counted(check.rows(), "row") + ", boosted" : "Boosted")
        + " trees give " + Names.listed(differences) + ", a difference of more than a standard error. "
        + (check.remarks().isEmpty() ? "Add curves and interactions, or use " : String.join(" ", check.remarks())
            + " Add those terms, or use ")
        + Spelling.of("learner = \"boosting\".");
  }
}
