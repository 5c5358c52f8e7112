package org.pelate.internal.data;

import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Family;

/**
 * The engine works on (y - origin) / unit, with an origin for each arm and one unit for all.
 *
 * @param constant for each cell of the set, whether its outcomes are all equal
 * @param varies whether they differ within any arm
 * @param alike whether the arms' means are equal
 */
public record OutcomeScale(Family family, double[] origins, double unit, boolean[] constant, boolean varies,
    boolean alike) {
  /** Gaussian outcomes are centred in each arm and scaled, counts are scaled to mean 1, and proportions stay. */
  public static OutcomeScale of(double[][] outcome, Layout layout, int set, Family family) {
    Cells cells = layout.cells();
    double[] means = new double[cells.armCount()];
    Moments[] byArm = new Moments[means.length];
    double deviation = 0;
    boolean varies = false;
    boolean alike = true;
    for (int arm = 0; arm < means.length; arm++) {
      Moments moments = Moments.of(outcome, layout, layout.seen(layout.tiles(arm, Layout.ANY), set));
      byArm[arm] = moments;
      means[arm] = moments.mean();
      deviation = Math.max(deviation, moments.deviation());
      varies |= !moments.constant();
      alike &= means[arm] == means[0];
    }
    boolean[] constant = new boolean[cells.countAtPoint()];
    for (int cell = 0; cell < constant.length; cell++) {
      constant[cell] = (cells.groupCount() == 1 ? byArm[cell]
          : Moments.of(outcome, layout, layout.cellTiles(set * constant.length + cell))).constant();
    }
    double unit = switch (family) {
      case GAUSSIAN -> deviation;
      case BINOMIAL -> 1;
      case POISSON -> Vectors.sum(means, means.length) / means.length;
    };
    double[] origins = family == Family.GAUSSIAN ? means : new double[means.length];
    return new OutcomeScale(family, origins, varies ? unit : 1, constant, varies, alike);
  }

  /** Refuses an outcome that varies in no set. */
  public static void requireVariation(List<OutcomeScale> bySet, Cells cells, String name) {
    if (bySet.stream().noneMatch(OutcomeScale::varies)) {
      int last = bySet.size() - 1;
      throw new PelateException(Code.OUTCOME, "The outcome `" + name + "` is constant"
          + (bySet.get(last).alike ? "" : " within each arm") + cells.describeSet(last)
          + ", so there is no variation to estimate from. "
          + (cells.points().atHorizons() ? "Choose a horizon among the events."
          : "Check that it is the right column."));
    }
  }

  public double origin(int arm) {
    return origins[arm];
  }
}
