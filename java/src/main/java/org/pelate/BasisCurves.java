package org.pelate;

import java.util.List;
import org.pelate.internal.inference.BasisBands;
import org.pelate.internal.inference.Estimates;
import org.pelate.report.Term;
import org.pelate.spec.Contrast;

/**
 * The curves of a {@link Result} that has a basis: of the effect over covariates, or of the outcome over a dose. A
 * point is given by the values that the basis columns have there, without the intercept. Immutable.
 */
public final class BasisCurves {
  private final Estimates estimates;

  BasisCurves(Estimates estimates) {
    this.estimates = estimates;
  }

  /**
   * Returns each arm's mean outcome at the points, one curve after another. A dose has one curve.
   *
   * @param simultaneous whether the intervals of one curve hold at all these points at once
   */
  public List<Term> means(double[][] points, double level, boolean simultaneous) {
    return new BasisBands(estimates).read(false, points, level, simultaneous);
  }

  /**
   * Returns the same for each arm's effect against the reference. For a dose, give the basis at each dose less that at
   * the dose which it is compared with.
   */
  public List<Term> effects(double[][] points, double level, boolean simultaneous) {
    return new BasisBands(estimates).read(true, points, level, simultaneous);
  }

  /** Returns the terms but the intercepts. Their {@link Result#jointTest} is the test that the curves are flat. */
  public List<Contrast> slopes() {
    return estimates.cells().slopes();
  }
}
