package org.pelate.internal.inference;

import org.pelate.internal.check.Require;
import org.pelate.internal.data.Arm;
import org.pelate.internal.likelihood.RatioProfile;
import org.pelate.internal.likelihood.Statistic;
import org.pelate.internal.numeric.Crossing;
import org.pelate.internal.numeric.Normal;
import org.pelate.report.ArmMean;
import org.pelate.report.EffectTest;
import org.pelate.report.Interval;

/** Intervals and tests from a curve. It holds working space, so each thread makes its own. */
public final class Intervals {
  private final Curve curve;
  private final RatioProfile profile;
  private boolean atEdge;

  public Intervals(Curve curve) {
    this.curve = curve;
    Curve.Ratio ratio = curve.ratio();
    profile = ratio == null ? null
        : RatioProfile.of(ratio.treated(), ratio.control(), curve.effect(), ratio.convergence());
  }

  public Interval effect(double level) {
    double z = Normal.criticalValue(Require.level(level));
    atEdge = false;
    if (profile == null) {
      return wald(curve.contrast(), z);
    }
    double[] statistics = curve.ratio().bootstrap();
    if (statistics.length == 0) {
      return ratio(profile, curve.contrast(), z * z * curve.ratio().scale());
    }
    Bootstrap.requireEnough(level, statistics.length);
    return ratio(profile, curve.contrast(), statistics[Bootstrap.cutOffRank(level, statistics.length) - 1]);
  }

  /** Whether the convex hull, and not the cut-off, ended the interval last made. */
  public boolean atEdge() {
    return atEdge;
  }

  public ArmMean mean(Arm arm, double level) {
    double z = Normal.criticalValue(Require.level(level));
    Curve.Point point = arm == Arm.TREATED ? curve.treated() : curve.control();
    Statistic statistic = profile == null ? null : profile.mean(arm == Arm.TREATED);
    double halfWidth = z * point.standardError();
    Interval interval = statistic == null || Double.isInfinite(statistic.curvature()) ? wald(point, z)
        : ratio(statistic, point, statistic.curvature() * halfWidth * halfWidth);
    return new ArmMean(point.estimate(), point.standardError(), interval);
  }

  public EffectTest test(double theta) {
    Require.that(!Double.isNaN(theta), "theta", theta, "a number");
    double shift = theta - curve.contrast().estimate();
    if (profile == null) {
      double z = Math.abs(shift) / curve.contrast().standardError();
      return new EffectTest(theta, z * z, 1, Normal.twoSidedTail(z));
    }
    double statistic = Double.isInfinite(theta) ? Double.POSITIVE_INFINITY : profile.at(shift);
    double scale = curve.ratio().scale();
    double[] statistics = curve.ratio().bootstrap();
    if (statistics.length == 0) {
      return new EffectTest(theta, statistic, scale, Normal.twoSidedTail(Math.sqrt(statistic / scale)));
    }
    // No interval reaches beyond the hull, so a value out there gets the least p-value even if replicates tie with it.
    int atLeast = 0;
    for (double replicate : statistics) {
      atLeast += replicate >= statistic && Double.isFinite(statistic) ? 1 : 0;
    }
    return new EffectTest(theta, statistic, scale, (1.0 + atLeast) / (1.0 + statistics.length));
  }

  private static Interval wald(Curve.Point point, double z) {
    return new Interval(point.estimate() - z * point.standardError(), point.estimate() + z * point.standardError());
  }

  private Interval ratio(Statistic statistic, Curve.Point point, double cutOff) {
    double guess = Double.isFinite(cutOff) ? Math.sqrt(cutOff / statistic.curvature()) : point.standardError();
    return new Interval(point.estimate() + limit(statistic, cutOff, -guess),
        point.estimate() + limit(statistic, cutOff, guess));
  }

  /** The shift at which the statistic reaches the cut-off. Its square root is nearly linear, which suits Newton. */
  private double limit(Statistic statistic, double cutOff, double guess) {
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
