package org.pelate.internal.study;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.pelate.internal.job.Heap;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.spec.Data;
import org.pelate.study.plan.StudyPopulation;

/** Draws samples from a population of the paper's section 5. */
public final class Generator {
  /**
   * x1 = v1, x2 = v2 + 0.2 x1 and x3 = v3 + 0.3 (x1 + x2), with v1 normal, v2 Bernoulli(0.6) and v3 exponential. Each
   * array below holds the slopes on (x1, x2, x3).
   */
  private static final double[] SELECTION = {0.2, 0.2, -0.5};
  private static final double[] TREATED = {1, -2, 3};
  private static final double[] CONTROL = {1, 1, 2};
  private static final double BERNOULLI = 0.6;
  private static final GaussIntegrator HERMITE = new GaussIntegratorFactory().hermite(8);
  private static final GaussIntegrator LEGENDRE = new GaussIntegratorFactory().legendre(48, 0, 50);

  private final double selectionIntercept;
  private final double treatedIntercept;
  private final double controlIntercept;
  private final double noise;

  public Generator(StudyPopulation population) {
    selectionIntercept = interceptFor(population.t());
    treatedIntercept = population.powerDesign() ? 4.5 + population.theta() : 4.5;
    controlIntercept = population.powerDesign() ? 3.88 : 1;
    noise = Math.sqrt(1 / (population.rho() * population.rho()) - 1);
  }

  public Data draw(int n, RandomStream random) {
    Heap.require(80L * n);
    double[][] x = new double[3][n];
    double[] outcome = new double[n];
    int[] treatment = new int[n];
    double treatedNoise = noise * deviation(TREATED);
    double controlNoise = noise * deviation(CONTROL);
    for (int row = 0; row < n; row++) {
      Cancellation.check();
      x[0][row] = random.nextNormal();
      x[1][row] = (random.nextUniform() < BERNOULLI ? 1 : 0) + 0.2 * x[0][row];
      x[2][row] = random.nextExponential() + 0.3 * (x[0][row] + x[1][row]);
      treatment[row] = random.nextUniform() < expit(selectionIntercept + predictor(SELECTION, x, row)) ? 1 : 0;
      outcome[row] = treatment[row] == 1
          ? treatedIntercept + predictor(TREATED, x, row) + treatedNoise * random.nextNormal()
          : controlIntercept + predictor(CONTROL, x, row) + controlNoise * random.nextNormal();
    }
    return Data.builder(outcome, treatment).outcomeName("y")
        .covariate("x1", x[0]).covariate("x2", x[1]).covariate("x3", x[2]).build();
  }

  /** The intercept at which the mean propensity score is t. */
  static double interceptFor(double t) {
    return new BrentSolver(1e-12).solve(100, intercept -> treatedShare(intercept) - t, -12, 16);
  }

  /** The standard deviation of a linear predictor. */
  static double deviation(double[] slopes) {
    double[] onV = onIndependentParts(slopes);
    return Math.sqrt(onV[0] * onV[0] + onV[1] * onV[1] * BERNOULLI * (1 - BERNOULLI) + onV[2] * onV[2]);
  }

  /** By Gaussian quadrature: Hermite's over v1, and Legendre's over v3 from 0 to 50. */
  private static double treatedShare(double intercept) {
    double[] onV = onIndependentParts(SELECTION);
    return LEGENDRE.integrate(v3 -> StrictMath.exp(-v3) * HERMITE.integrate(z -> {
      double eta = intercept + onV[0] * Math.sqrt(2) * z + onV[2] * v3;
      return ((1 - BERNOULLI) * expit(eta) + BERNOULLI * expit(eta + onV[1])) / Math.sqrt(Math.PI);
    }));
  }

  /** The slopes on (v1, v2, v3). */
  private static double[] onIndependentParts(double[] slopes) {
    double onX2 = slopes[1] + 0.3 * slopes[2];
    return new double[] {slopes[0] + 0.3 * slopes[2] + 0.2 * onX2, onX2, slopes[2]};
  }

  private static double predictor(double[] slopes, double[][] x, int row) {
    return slopes[0] * x[0][row] + slopes[1] * x[1][row] + slopes[2] * x[2][row];
  }

  private static double expit(double eta) {
    return 1 / (1 + StrictMath.exp(-eta));
  }
}
