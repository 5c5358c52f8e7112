package org.pelate.internal.inference;

import org.pelate.internal.check.Require;
import org.pelate.internal.likelihood.ArmData;
import org.pelate.internal.numeric.Convergence;
import org.pelate.spec.Effect;

/**
 * All that intervals and tests are made from, as plain numbers. It is part of the stored formats.
 *
 * @param ratio null for a Wald method
 */
public record Curve(Effect effect, Point contrast, Point treated, Point control, Ratio ratio) {
  public Curve {
    Require.intact(effect != null && contrast != null && treated != null && control != null, "estimates");
  }

  /** An estimate and its standard error. */
  public record Point(double estimate, double standardError) {
    public Point {
      Require.intact(Double.isFinite(estimate) && standardError >= 0, "estimates");
    }
  }

  /**
   * The likelihood ratio and its calibration.
   *
   * @param scale what -2r is divided by to be chi-squared; NaN under the bootstrap
   * @param bootstrap the replicates' statistics in ascending order; otherwise empty
   */
  public record Ratio(ArmData treated, ArmData control, Convergence convergence, double scale, double[] bootstrap) {
    public Ratio {
      Require.intact(treated != null && control != null && convergence != null && bootstrap != null
          && (bootstrap.length > 0 || scale > 0), "likelihood");
    }
  }
}
