package org.pelate.internal.data;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Family;

/**
 * The engine works on (y - origin) / unit, with an origin for each arm and one unit for all.
 *
 * @param constant for each cell of the horizon, whether its outcomes are all equal
 */
public record OutcomeScale(double[] origins, double unit, boolean[] constant) {
  /** Gaussian outcomes are centred in each arm and scaled, counts are scaled to mean 1, and proportions stay. */
  public static OutcomeScale of(double[][] outcome, Layout layout, int horizon, Family family, String name) {
    Cells cells = layout.cells();
    double[] means = new double[cells.armCount()];
    Moments[] byArm = new Moments[means.length];
    double deviation = 0;
    boolean varies = false;
    boolean alike = true;
    for (int arm = 0; arm < means.length; arm++) {
      Moments moments = Moments.of(outcome, layout, layout.seen(layout.tiles(arm, Layout.ANY), horizon));
      byArm[arm] = moments;
      means[arm] = moments.mean();
      deviation = Math.max(deviation, moments.deviation());
      varies |= !moments.constant();
      alike &= means[arm] == means[0];
    }
    if (!varies) {
      throw new PelateException(Code.OUTCOME, "The outcome `" + name + "` is constant"
          + (alike ? "" : " within each arm") + cells.describeHorizon(horizon)
          + ", so there is no variation to estimate from. "
          + (cells.horizons() == null ? "Check that it is the right column." : "Choose a horizon among the events."));
    }
    boolean[] constant = new boolean[cells.countAtHorizon()];
    for (int cell = 0; cell < constant.length; cell++) {
      constant[cell] = (cells.groupCount() == 1 ? byArm[cell]
          : Moments.of(outcome, layout, layout.cellTiles(horizon * constant.length + cell))).constant();
    }
    double[] zeros = new double[means.length];
    return switch (family) {
      case GAUSSIAN -> new OutcomeScale(means, deviation, constant);
      case BINOMIAL -> new OutcomeScale(zeros, 1, constant);
      case POISSON -> new OutcomeScale(zeros, Vectors.sum(means, means.length) / means.length, constant);
    };
  }

  public double origin(int arm) {
    return origins[arm];
  }
}
