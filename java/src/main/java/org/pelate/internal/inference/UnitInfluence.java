package org.pelate.internal.inference;

import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.numeric.Vectors;

/**
 * The influence of each unit on both arms' means.
 *
 * @param treatedSlope the derivative of the effect in the treated mean
 * @param byRow the influence of each row of the data on the effect
 */
public record UnitInfluence(double[] treated, double[] control, double treatedSlope, double controlSlope,
    double[] byRow) {
  public static UnitInfluence of(Estimator estimator) {
    Layout layout = estimator.models().sample().layout();
    TileVector treated = estimator.influence(Arm.TREATED);
    TileVector control = estimator.influence(Arm.CONTROL);
    double treatedSlope = estimator.effectSlope(Arm.TREATED);
    double controlSlope = estimator.effectSlope(Arm.CONTROL);
    double[] byRow = new double[layout.dataRows()];
    double[] effect = new double[layout.capacity()];
    for (int tile = 0; tile < layout.tileCount(); tile++) {
      Vectors.affine(treated.get(tile), treatedSlope, 0, layout.size(tile), effect);
      Vectors.addScaled(control.get(tile), controlSlope, layout.size(tile), effect);
      layout.scatter(tile, effect, byRow);
    }
    return new UnitInfluence(layout.unitTotals(treated), layout.unitTotals(control), treatedSlope, controlSlope, byRow);
  }

  int units() {
    return treated.length;
  }

  double effect(int unit) {
    return treatedSlope * treated[unit] + controlSlope * control[unit];
  }

  /** The sandwich variances: divisor n and no small-sample factor, but G / (G - 1) for G clusters. */
  Variances sandwich(boolean clustered) {
    Deviations deviations = new Deviations();
    for (int unit = 0; unit < units(); unit++) {
      deviations.add(1, effect(unit), treated[unit], control[unit]);
    }
    return deviations.sumsOfSquares(clustered ? units() / (units() - 1.0) : 1);
  }
}
