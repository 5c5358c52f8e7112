package org.pelate.internal.data;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.spec.Family;

/**
 * The engine works on (y - origin) / unit, with an origin for each arm and one unit for both.
 *
 * @param constantArm the arm whose outcomes are all equal, or null
 */
public record OutcomeScale(double treatedOrigin, double controlOrigin, double unit, Arm constantArm) {
  /** Gaussian outcomes are centred in each arm and scaled, counts are scaled to mean 1, and proportions stay. */
  static OutcomeScale of(double[][] outcome, Layout layout, Family family, String name) {
    Moments treated = Moments.of(outcome, layout, layout.firstTile(Arm.TREATED), layout.endTile(Arm.TREATED));
    Moments control = Moments.of(outcome, layout, layout.firstTile(Arm.CONTROL), layout.endTile(Arm.CONTROL));
    if (treated.constant() && control.constant()) {
      throw new PelateException(Code.OUTCOME, "The outcome `" + name + "` is constant"
          + (treated.mean() == control.mean() ? "" : " within each arm")
          + ", so there is no variation to estimate from. Check that it is the right column.");
    }
    Arm constant = treated.constant() ? Arm.TREATED : control.constant() ? Arm.CONTROL : null;
    return switch (family) {
      case GAUSSIAN -> new OutcomeScale(treated.mean(), control.mean(),
          Math.max(treated.deviation(), control.deviation()), constant);
      case BINOMIAL -> new OutcomeScale(0, 0, 1, constant);
      case POISSON -> new OutcomeScale(0, 0, (treated.mean() + control.mean()) / 2, constant);
    };
  }

  public double origin(Arm arm) {
    return arm == Arm.TREATED ? treatedOrigin : controlOrigin;
  }
}
