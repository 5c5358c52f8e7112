package org.pelate.internal.estimator;

import java.util.ArrayList;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.likelihood.ArmLikelihood;
import org.pelate.internal.likelihood.ArmRows;
import org.pelate.internal.likelihood.Solution;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;

/** PEL, MCP and MR: sum(p y), with the p closest to the base weights that give each auxiliary its target mean. */
final class CalibratedMean extends ArmEstimator {
  /** The most by which the full sample's weights may miss a constraint, on a scale of about 1. */
  private static final double CONSTRAINT_TOLERANCE = 1e-6;

  private final TileVector[] constraints;
  private final ArmRows rows;
  private final ArmLikelihood likelihood;

  CalibratedMean(WorkingModels models, Arm arm, Predictor scores, List<Predictor> auxiliaries) {
    super(models, arm, scores, auxiliaries);
    constraints = new TileVector[auxiliaries.size()];
    for (int k = 0; k < constraints.length; k++) {
      constraints[k] = new TileVector(sample.layout());
    }
    rows = new ArmRows(toTile - fromTile, constraints.length, sample.layout().capacity());
    likelihood = new ArmLikelihood(rows, origin, unit, models.convergence());
  }

  ArmLikelihood likelihood() {
    return likelihood;
  }

  @Override
  double combine(boolean precise) {
    for (int index = fromTile; index < toTile; index++) {
      Tile tile = sample.tile(index);
      rows.setTile(index - fromTile, tile.size(), base.get(index), tile.outcome());
      for (int k = 0; k < constraints.length; k++) {
        centred(k, tile, constraints[k].reserve(tile));
        rows.setConstraint(index - fromTile, k, constraints[k].get(index));
      }
    }
    Solution solution = likelihood.calibrate(precise);
    if (solution == Solution.OUTSIDE_HULL) {
      throw noSolution();
    }
    if (solution == Solution.FAILED || (precise && !(likelihood.constraintError() <= CONSTRAINT_TOLERANCE))) {
      throw new PelateException(Code.CONVERGENCE, "The calibration of the " + arm.label()
          + " arm did not converge. Use fewer constraints, raise max_iterations, or use method \"aipw2\".");
    }
    return likelihood.mean();
  }

  @Override
  void weights(Tile tile, double[] out) {
    likelihood.weights(tile.index() - fromTile, tile.size(), out);
  }

  @Override
  void leverage(Tile tile, double[] out) {
    likelihood.leverage(tile.index() - fromTile, out);
  }

  @Override
  Linearisation linearise() {
    return new Linearisation(likelihood.scaledMean(), likelihood.slopes(), likelihood.multipliers(),
        likelihood.totalBase(), 0);
  }

  private PelateException noSolution() {
    List<String> all = new ArrayList<>();
    List<String> blamed = new ArrayList<>();
    for (int k = 0; k < constraints.length; k++) {
      all.add(auxiliaries.get(k).description());
      if (!rows.straddlesZero(k)) {
        blamed.add(all.get(k));
      }
    }
    String constraint = blamed.isEmpty() ? String.join(" and ", all) + (all.size() > 1 ? " at once" : "")
        : String.join(" or ", blamed);
    return new PelateException(Code.CALIBRATION, "Calibration has no solution in the " + arm.label()
        + " arm: no positive weights give it the target population's mean of " + constraint
        + ". The arms overlap too little there. Use fewer constraints or a simpler model, trim, or use estimand "
        + "\"ATO\".");
  }
}
