package org.pelate.internal.model;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;

/**
 * Maximises a concave log-likelihood from its score. The full sample gets Newton's method. A replicate starts from the
 * full sample's information matrix and corrects it by L-BFGS, which costs O(n p) a step in place of O(n p^2).
 */
public final class Newton {
  /** What is maximised. */
  public interface Likelihood {
    /** Writes the score at beta, and factors the information there if {@code information} is not null. */
    void evaluate(double[] beta, double[] score, Cholesky information);
  }

  /** Added to the information's diagonal, relative to its size, so that a separated or absent level cannot break it. */
  private static final double RIDGE = 1e-12;
  /** Up to this many coefficients the information is cheap, and a replicate renews it after any long step. */
  private static final int FEW_COEFFICIENTS = 4;
  /** A step with this gain per row changes the information by about 2%. */
  private static final double LONG_STEP_GAIN = 4e-4;
  /** A last step that is taken unchecked must be shorter than this, in root mean square of the linear predictor. */
  private static final double SHORT_STEP = 1e-2;

  private final Likelihood likelihood;
  private final Convergence convergence;
  private final int size;
  private final Cholesky own;
  private final double[] score;
  private final double[] trialScore;
  private final double[] trial;
  private final double[] direction;
  private final double[][] moves;
  private final double[][] scoreDrops;
  private final double[] inverseCurvatures;
  private final double[] shares;
  private int remembered;
  private int iterations;

  public Newton(Likelihood likelihood, int size, Convergence convergence) {
    this.likelihood = likelihood;
    this.convergence = convergence;
    this.size = size;
    own = new Cholesky(size);
    score = new double[size];
    trialScore = new double[size];
    trial = new double[size];
    direction = new double[size];
    int memory = Math.min(40, 8 + size / 3);
    moves = new double[memory][size];
    scoreDrops = new double[memory][size];
    inverseCurvatures = new double[memory];
    shares = new double[memory];
  }

  /**
   * Whether a replicate solves least squares sooner by these steps than from its own cross-products. A step shrinks the
   * error by about the root of size / rows, and the cross-products cost as much as size / 3 steps.
   */
  static boolean beatsFactoring(int size, int rows, Convergence convergence) {
    return StrictMath.pow((double) size / rows, (size / 3.0 + 1) / 2) < convergence.tolerance();
  }

  /** Factors a lower triangle whose first entry is an intercept's. It changes the diagonal. */
  static void factorInformation(double[][] lower, int size, Cholesky factor) {
    double ridge = RIDGE * lower[0][0];
    for (int j = 0; j < size; j++) {
      lower[j][j] += ridge;
    }
    factor.factor(lower, size, ridge / 2);
  }

  /**
   * Fits a model into beta, or fails by its name. The whole sample starts from 0, and its information at the maximum is
   * returned. A replicate starts from the whole sample's coefficients and information, and returns null.
   *
   * @param fullBeta null when this is the whole sample, as is {@code fullInformation}
   */
  public Cholesky fit(String model, double[] beta, double[] fullBeta, Cholesky fullInformation, double totalWeight) {
    System.arraycopy(fullBeta == null ? new double[size] : fullBeta, 0, beta, 0, size);
    if (!maximise(beta, fullInformation, totalWeight)) {
      throw new PelateException(Code.CONVERGENCE, "The " + model + " did not converge. Look for extreme values among "
          + Spelling.of("its covariates, use fewer of them, or raise max_iterations."));
    }
    if (fullBeta != null) {
      return null;
    }
    Cholesky information = new Cholesky(size);
    likelihood.evaluate(beta, new double[size], information);
    return information;
  }

  int iterations() {
    return iterations;
  }

  /**
   * Moves beta to the maximum and returns whether it got there.
   *
   * @param inherited the information of a nearby problem, or null
   * @param totalWeight about the sum of the case weights
   */
  private boolean maximise(double[] beta, Cholesky inherited, double totalWeight) {
    boolean plain = inherited == null;
    Cholesky information = plain ? own : inherited;
    double tolerance = convergence.tolerance();
    double previousGain = 0;
    remembered = 0;
    likelihood.evaluate(beta, score, plain ? own : null);
    for (iterations = 1; iterations <= convergence.maxIterations(); iterations++) {
      findDirection(information);
      double gain = Vectors.dot(score, direction, size);
      double length = norm(direction);
      // The gain falls at least as fast as it just did, which bounds the error left after this step.
      double gainLeft = gain < previousGain ? gain * gain / previousGain : gain;
      if (gainLeft <= tolerance * tolerance * totalWeight && length <= SHORT_STEP) {
        Vectors.addScaled(direction, 1, size, beta);
        return true;
      }
      // Under a rare level the coefficients diverge while the fitted values settle, and those are all that is used.
      // A long step for next to no gain is the sign of it, and the score is then the error in the fitted values.
      double error = norm(score) / totalWeight;
      if (length > SHORT_STEP && gain <= tolerance * totalWeight && error <= (plain ? 1 : 10) * tolerance) {
        return true;
      }
      boolean refresh = plain || remembered == moves.length
          || (size <= FEW_COEFFICIENTS && gain > LONG_STEP_GAIN * totalWeight);
      double step = search(beta, gain, Math.min(1, (10 + norm(beta)) / length), refresh ? own : null);
      if (!(step > 0)) {
        return false;
      }
      if (refresh) {
        information = own;
        remembered = 0;
      } else {
        remember(step);
      }
      previousGain = step == 1 ? gain : 0;
      System.arraycopy(trial, 0, beta, 0, size);
      System.arraycopy(trialScore, 0, score, 0, size);
    }
    return false;
  }

  /** Shortens the step until it does not overshoot much, judged by the slope so that no logarithm is needed. */
  private double search(double[] beta, double startSlope, double longest, Cholesky information) {
    for (double step = longest; step > 1e-14 * longest;) {
      for (int j = 0; j < size; j++) {
        trial[j] = beta[j] + step * direction[j];
      }
      likelihood.evaluate(trial, trialScore, information);
      double endSlope = Vectors.dot(trialScore, direction, size);
      if (endSlope >= -startSlope / 2) {
        return step;
      }
      step *= Math.max(0.2, startSlope / (startSlope - endSlope));
    }
    return 0;
  }

  /** The two-loop recursion of Nocedal (1980). */
  private void findDirection(Cholesky information) {
    System.arraycopy(score, 0, direction, 0, size);
    for (int k = remembered - 1; k >= 0; k--) {
      shares[k] = inverseCurvatures[k] * Vectors.dot(moves[k], direction, size);
      Vectors.addScaled(scoreDrops[k], -shares[k], size, direction);
    }
    information.solve(direction);
    for (int k = 0; k < remembered; k++) {
      double share = inverseCurvatures[k] * Vectors.dot(scoreDrops[k], direction, size);
      Vectors.addScaled(moves[k], shares[k] - share, size, direction);
    }
  }

  private void remember(double step) {
    for (int j = 0; j < size; j++) {
      moves[remembered][j] = step * direction[j];
      scoreDrops[remembered][j] = score[j] - trialScore[j];
    }
    double curvature = Vectors.dot(moves[remembered], scoreDrops[remembered], size);
    inverseCurvatures[remembered++] = curvature > 0 ? 1 / curvature : 0;
  }

  private double norm(double[] vector) {
    return Math.sqrt(Vectors.dot(vector, vector, size));
  }
}
