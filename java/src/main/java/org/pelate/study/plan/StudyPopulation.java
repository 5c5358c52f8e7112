package org.pelate.study.plan;

import org.pelate.internal.guard.Require;

/**
 * A population of the paper's design, with covariates x1, x2 and x3.
 *
 * @param t the expected share of treated units; the paper has 0.3, 0.5 and 0.7
 * @param rho the correlation of each potential outcome with its linear predictor; the paper has 0.3, 0.5 and 0.7
 * @param theta the true effect: {@link #PAPER_EFFECT} in section 5.1
 * @param powerDesign whether the outcomes have the intercepts of section 5.2, which allow any effect
 */
public record StudyPopulation(double t, double rho, double theta, boolean powerDesign) {
  /** The true effect in section 5.1. */
  public static final double PAPER_EFFECT = 2.88;

  /** Checks the values. */
  public StudyPopulation {
    Require.that(t >= 0.001 && t <= 0.999, "t", t, "a share from 0.001 to 0.999");
    Require.that(rho >= 1e-6 && rho <= 1, "rho", rho, "a correlation above 0 and at most 1");
    Require.that(powerDesign ? Math.abs(theta) <= 1e9 : theta == PAPER_EFFECT, "theta", theta,
        powerDesign ? "a number of size at most 1e9" : PAPER_EFFECT + " in the design of section 5.1");
  }

  /** Returns the population of section 5.1. */
  public static StudyPopulation of(double t, double rho) {
    return new StudyPopulation(t, rho, PAPER_EFFECT, false);
  }

  /** Returns the population of section 5.2, with the given effect. */
  public static StudyPopulation of(double t, double rho, double theta) {
    return new StudyPopulation(t, rho, theta, true);
  }
}
