package org.pelate.internal.model;

import java.util.Arrays;
import org.pelate.internal.numeric.Elementary;
import org.pelate.internal.numeric.Normal;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Family;
import org.pelate.spec.Link;

/**
 * A link and its likelihood, over one tile. With eta the linear predictor and l a row's log-likelihood, the score is
 * dl/deta and the curvature is the negative second derivative: the observed information, as the sandwich needs.
 */
public enum Response {
  IDENTITY {
    @Override
    void mean(double[] eta, int n, double[] out) {
      System.arraycopy(eta, 0, out, 0, n);
    }

    @Override
    void slope(double[] eta, double[] mean, int n, double[] out) {
      Arrays.fill(out, 0, n, 1);
    }
  },

  LOG {
    @Override
    void mean(double[] eta, int n, double[] out) {
      Elementary.exp(eta, n, out);
    }

    @Override
    void slope(double[] eta, double[] mean, int n, double[] out) {
      System.arraycopy(mean, 0, out, 0, n);
    }
  },

  LOGIT {
    @Override
    void mean(double[] eta, int n, double[] out) {
      Elementary.logistic(eta, n, out);
    }

    @Override
    void slope(double[] eta, double[] mean, int n, double[] out) {
      for (int i = 0; i < n; i++) {
        out[i] = mean[i] * (1 - mean[i]);
      }
    }
  },

  /** For outcomes of exactly 0 or 1. */
  PROBIT {
    @Override
    void mean(double[] eta, int n, double[] out) {
      Vectors.clamp(eta, Normal.BOUND, n);
      Normal.distribution(eta, n, out);
    }

    @Override
    void slope(double[] eta, double[] mean, int n, double[] out) {
      Normal.density(eta, n, out);
    }

    @Override
    void score(double[] eta, double[] mean, double[] y, double[] w, int n, double[] out) {
      Normal.density(eta, n, out);
      for (int i = 0; i < n; i++) {
        // For a row far on the wrong side 1 - mean has lost its digits, so the tail is taken afresh.
        double signedChance = y[i] == 0 && eta[i] > 3 ? -out[i] * Normal.millsRatio(eta[i]) : mean[i] + (y[i] - 1);
        out[i] *= w[i] / signedChance;
      }
    }

    @Override
    void curvature(double[] eta, double[] mean, double[] score, double[] w, int n, double[] out) {
      for (int i = 0; i < n; i++) {
        out[i] = Math.max(0, score[i] * (score[i] / w[i] + eta[i]));
      }
    }
  };

  public static Response of(Family family) {
    return switch (family) {
      case GAUSSIAN -> IDENTITY;
      case BINOMIAL -> LOGIT;
      case POISSON -> LOG;
    };
  }

  static Response of(Link link) {
    return link == Link.LOGIT ? LOGIT : PROBIT;
  }

  /** The inverse link. It may clamp eta to where the mean is within rounding of its limit. */
  abstract void mean(double[] eta, int n, double[] out);

  /** dmean/deta. */
  abstract void slope(double[] eta, double[] mean, int n, double[] out);

  /** The score times the case weight; this form holds for canonical links. */
  void score(double[] eta, double[] mean, double[] y, double[] w, int n, double[] out) {
    for (int i = 0; i < n; i++) {
      out[i] = w[i] * (y[i] - mean[i]);
    }
  }

  /** The curvature times the case weight; this form holds for canonical links. */
  void curvature(double[] eta, double[] mean, double[] score, double[] w, int n, double[] out) {
    slope(eta, mean, n, out);
    Vectors.multiply(out, w, n, out);
  }

  boolean isBinary() {
    return this == LOGIT || this == PROBIT;
  }
}
