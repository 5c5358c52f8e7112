package org.pelate.internal.likelihood;

import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Crossing;
import org.pelate.spec.Effect;

/**
 * The statistic for the effect: the least sum of the two arms' deviances over the means with
 * g(treated) - g(control) = theta. A difference is one linear constraint. On other scales we search over the share of
 * the shift that the treated arm takes.
 */
public final class RatioProfile implements Statistic {
  private final ArmLikelihood treated;
  private final ArmLikelihood control;
  private final EffectScale scale;
  private final Deviance difference;
  private final Share treatedShare;
  private final Share controlShare;
  private final Split split = new Split();
  private double slope;

  /** The arms must be calibrated before each use, and may be recalibrated between uses. */
  public RatioProfile(ArmLikelihood treated, ArmLikelihood control, Effect effect, int rows, Convergence convergence) {
    this.treated = treated;
    this.control = control;
    scale = new EffectScale(effect);
    difference = new Deviance(rows, convergence, treated, control);
    treatedShare = new Share(treated, new Deviance(rows, convergence, treated), 1);
    controlShare = new Share(control, new Deviance(rows, convergence, control), -1);
  }

  /** The profile of a stored likelihood. */
  public static RatioProfile of(ArmData treated, ArmData control, Effect effect, Convergence convergence) {
    int rows = treated.outcome().length + control.outcome().length;
    return new RatioProfile(treated.solve(convergence), control.solve(convergence), effect, rows, convergence);
  }

  /** The statistic for one arm's mean. */
  public Statistic mean(boolean ofTreated) {
    return (ofTreated ? treatedShare : controlShare).deviance;
  }

  @Override
  public double at(double shift) {
    if (treated.pinned() || control.pinned()) {
      Share free = treated.pinned() ? controlShare : treatedShare;
      double value = free.at(shift);
      slope = free.slope;
      return value;
    }
    if (scale.effect() == Effect.DIFFERENCE || shift == 0) {
      double value = difference.at(shift);
      slope = difference.slope();
      return value;
    }
    return split.least(shift);
  }

  @Override
  public double slope() {
    return slope;
  }

  @Override
  public double curvature() {
    return 1 / (treatedShare.flatness() + controlShare.flatness());
  }

  /** One arm's deviance as a function of what it adds to theta. */
  private final class Share {
    private final ArmLikelihood arm;
    private final Deviance deviance;
    private final int sign;
    private double slope;
    private double secondDerivative;

    Share(ArmLikelihood arm, Deviance deviance, int sign) {
      this.arm = arm;
      this.deviance = deviance;
      this.sign = sign;
    }

    double at(double shift) {
      double mean = shift == 0 ? arm.mean() : scale.inverse(scale.link(arm.mean()) + sign * shift);
      double value = deviance.at(mean - arm.mean());
      double meanSlope = scale.meanSlope(mean);
      slope = sign * deviance.slope() * meanSlope;
      secondDerivative = deviance.secondDerivative() * meanSlope * meanSlope
          + deviance.slope() * scale.meanCurvature(mean);
      return value;
    }

    /** 1 / k for this arm alone. */
    double flatness() {
      double meanSlope = scale.meanSlope(arm.mean());
      return 1 / (deviance.curvature() * meanSlope * meanSlope);
    }
  }

  /** Finds the share at which the two deviances rise equally fast. */
  private final class Split extends Crossing {
    private double shift;
    private double least;

    double least(double total) {
      shift = total;
      least = Double.POSITIVE_INFINITY;
      find(treatedShare.flatness() * curvature(), 1, 1e-6, Double.POSITIVE_INFINITY);
      return least;
    }

    @Override
    protected double valueAt(double share) {
      double ofTreated = treatedShare.at(share * shift);
      double ofControl = controlShare.at((1 - share) * shift);
      if (Double.isInfinite(ofTreated + ofControl)) {
        // An arm outside its hull has too large a share. If both are, no share will do, and NaN ends the search.
        return ofTreated - ofControl;
      }
      if (ofTreated + ofControl < least) {
        least = ofTreated + ofControl;
        RatioProfile.this.slope = share * treatedShare.slope + (1 - share) * controlShare.slope;
      }
      slope = shift * shift * (treatedShare.secondDerivative + controlShare.secondDerivative);
      return shift * (treatedShare.slope - controlShare.slope);
    }
  }
}
