package org.pelate.internal.inference;

import org.pelate.internal.guard.Require;
import org.pelate.internal.likelihood.Statistic;
import org.pelate.internal.numeric.Crossing;
import org.pelate.internal.numeric.Student;
import org.pelate.report.EffectTest;
import org.pelate.report.Interval;

/** The intervals and tests of one quantity. It holds working space, so each thread makes its own. */
public final class Pivot {
  private final double estimate;
  private final double standardError;
  private final Student student;
  private final Statistic statistic;
  private final double scale;
  private final double[] bootstrap;
  private Support range = Support.ANY;
  /** Null unless the limits come from elsewhere, and the test from them. */
  private RecoveredLimits recovered;
  private boolean atEdge;

  /**
   * {@code statistic} is null for Wald's. It is calibrated by the ascending {@code bootstrap} statistics if there are
   * any, and otherwise divided by the {@code scale}.
   */
  Pivot(double estimate, double standardError, Student student, Statistic statistic, double scale, double[] bootstrap) {
    this.estimate = estimate;
    this.standardError = standardError;
    this.student = student;
    this.statistic = statistic;
    this.scale = scale;
    this.bootstrap = bootstrap;
  }

  /** Near the estimate -2r = k (theta - estimate)^2, so for any consistent variance v, -2r / (k v) is chi-squared. */
  static Pivot scaled(double estimate, double standardError, Student student, Statistic statistic) {
    boolean wald = statistic == null || Double.isInfinite(statistic.curvature()) || standardError == 0;
    return new Pivot(estimate, standardError, student, wald ? null : statistic,
        wald ? 1 : statistic.curvature() * standardError * standardError, new double[0]);
  }

  /** One whose test inverts these limits. */
  static Pivot inverting(double estimate, double standardError, Student student, RecoveredLimits limits) {
    Pivot pivot = scaled(estimate, standardError, student, null);
    pivot.recovered = limits;
    return pivot;
  }

  /** Keeps its limits within a range, and returns itself. */
  Pivot boundedBy(Support possible) {
    range = possible;
    return this;
  }

  public double estimate() {
    return estimate;
  }

  public double standardError() {
    return standardError;
  }

  public boolean isWald() {
    return statistic == null;
  }

  public Interval interval(double level) {
    Require.level(level);
    if (bootstrap.length == 0) {
      return within(student.criticalValue(level));
    }
    Bootstrap.requireEnough(level, bootstrap.length);
    return range.cut(below(bootstrap[Bootstrap.cutOffRank(level, bootstrap.length) - 1]));
  }

  /** Whether the convex hull, and not the cut-off, ended the interval last made. */
  public boolean atEdge() {
    return atEdge;
  }

  public EffectTest test(double theta) {
    Require.that(!Double.isNaN(theta), "theta", theta, "a number");
    if (recovered != null) {
      double reaching = recovered.criticalValueReaching(theta);
      return new EffectTest(theta, reaching * reaching, scale, student.twoSidedTail(reaching));
    }
    if (!(standardError > 0)) {
      return new EffectTest(theta, Double.NaN, scale, Double.NaN);
    }
    double z = (theta - estimate) / standardError;
    double value = statistic == null || Double.isInfinite(theta) ? z * z : statistic.at(theta - estimate);
    if (bootstrap.length == 0) {
      return new EffectTest(theta, value, scale, student.twoSidedTail(Math.sqrt(value / scale)));
    }
    // No interval reaches beyond the hull, so a value out there gets the least p-value even if replicates tie with it.
    int atLeast = 0;
    for (double replicate : bootstrap) {
      atLeast += replicate >= value && Double.isFinite(value) ? 1 : 0;
    }
    return new EffectTest(theta, value, scale, (1.0 + atLeast) / (1.0 + bootstrap.length));
  }

  /** The values whose scaled statistic is at most z squared. */
  Interval within(double z) {
    if (recovered != null) {
      return recovered.at(z);
    }
    return range.cut(statistic == null ? new Interval(estimate - z * standardError, estimate + z * standardError)
        : below(z * z * scale));
  }

  private Interval below(double cutOff) {
    atEdge = false;
    double guess = Double.isFinite(cutOff) ? Math.sqrt(cutOff / statistic.curvature()) : standardError;
    return new Interval(estimate + limit(cutOff, -guess), estimate + limit(cutOff, guess));
  }

  /** The shift at which the statistic reaches the cut-off. Its square root is nearly linear, which suits Newton. */
  private double limit(double cutOff, double guess) {
    if (guess == 0) {
      return 0;
    }
    Crossing crossing = new Crossing() {
      @Override
      protected double valueAt(double multiple) {
        double value = statistic.at(multiple * guess);
        if (Double.isInfinite(value) || Double.isInfinite(cutOff)) {
          return Double.isInfinite(value) ? value : -cutOff;
        }
        slope = statistic.slope() * guess / (2 * Math.sqrt(value * cutOff));
        return Math.sqrt(value / cutOff) - 1;
      }
    };
    double multiple = crossing.find(1, Double.POSITIVE_INFINITY, 1e-5, 1e-5);
    atEdge |= crossing.jumped();
    return multiple * guess;
  }
}
