package org.pelate.internal.estimator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.RowFault;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.likelihood.CellLikelihood;
import org.pelate.internal.likelihood.CellRows;
import org.pelate.internal.likelihood.Solution;
import org.pelate.internal.model.Population;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;

/** PEL, MCP and MR: sum(p y), with the p closest to the base weights that give each auxiliary its target mean. */
final class CalibratedMean extends CellEstimator {
  /** The most by which the full sample's weights may miss a constraint, on a scale of about 1. */
  private static final double CONSTRAINT_TOLERANCE = 1e-6;
  private static final double HEAVY_SHARE = 0.8;

  private final TileVector[] constraints;
  private final CellRows rows;
  private final CellLikelihood likelihood;

  CalibratedMean(WorkingModels models, int cell, Population.Scores scores, List<Predictor> auxiliaries) {
    super(models, cell, scores, auxiliaries);
    constraints = new TileVector[auxiliaries.size()];
    for (int k = 0; k < constraints.length; k++) {
      constraints[k] = new TileVector(sample.layout());
    }
    rows = new CellRows(tiles.length, constraints.length, sample.layout().capacity());
    likelihood = new CellLikelihood(rows, origin, unit, models.convergence());
  }

  CellLikelihood likelihood() {
    return likelihood;
  }

  @Override
  double combine() {
    for (int index : tiles) {
      Tile tile = sample.tile(index);
      rows.setTile(index - tiles[0], tile.size(), base.get(index), outcome(tile));
      for (int k = 0; k < constraints.length; k++) {
        centred(k, tile, constraints[k].reserve(tile));
        if (isRelaxed()) {
          Arrays.fill(constraints[k].get(index), 0);
        }
        rows.setConstraint(index - tiles[0], k, constraints[k].get(index));
      }
    }
    // A replicate of a mean needs no weights, and so can spare their last digits.
    boolean whole = sample.staysWhole();
    Solution solution = likelihood.calibrate(whole || !sample.layout().cells().points().ofMeans());
    if (solution == Solution.OUTSIDE_HULL) {
      throw withHeavyRow(noSolution());
    }
    if (solution == Solution.FAILED || (whole && !(likelihood.constraintError() <= CONSTRAINT_TOLERANCE))) {
      throw withHeavyRow(new PelateException(Code.CONVERGENCE, "The calibration of the " + describe()
          + Spelling.of(" did not converge. Use fewer constraints, raise max_iterations, or use method \"aipw2\".")));
    }
    return likelihood.mean();
  }

  @Override
  void weights(Tile tile, double[] out) {
    likelihood.weights(tile.index() - tiles[0], tile.size(), out);
  }

  @Override
  void leverage(Tile tile, double[] out) {
    likelihood.leverage(tile.index() - tiles[0], out);
  }

  @Override
  Linearisation linearise() {
    return new Linearisation(likelihood.scaledMean(), likelihood.slopes(), likelihood.multipliers(),
        likelihood.totalBase(), 0);
  }

  @Override
  Linearisation linearise(TileVector g) {
    double[] regression = likelihood.regress(tile -> g.get(tiles[tile]));
    return new Linearisation(regression[0], Arrays.copyOfRange(regression, 1, regression.length),
        likelihood.multipliers(), likelihood.totalBase(), 0);
  }

  /** A row with most of the base weight is the real cause of a failure. Only the whole sample knows its rows. */
  private PelateException withHeavyRow(PelateException failure) {
    double total = 0;
    double largest = 0;
    int heaviest = 0;
    for (int k = 0; sample.staysWhole() && k < tiles.length; k++) {
      double[] weights = base.get(tiles[k]);
      for (int i = 0; i < sample.layout().size(tiles[k]); i++) {
        total += weights[i];
        heaviest = weights[i] > largest ? sample.layout().rows(tiles[k])[i] : heaviest;
        largest = Math.max(largest, weights[i]);
      }
    }
    if (largest <= HEAVY_SHARE * total || hasOtherTarget()) {
      return failure;
    }
    return RowFault.about(failure.code(), Names.format("The arms overlap too little to calibrate the %s: one row has "
        + "%.1f%% of its base weight, since rows like it are almost never in that arm. Check the row's values, or use ",
        describe(), 100 * largest / total) + Spelling.of("`trim` or estimand \"ATO\"."), heaviest);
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
    return new PelateException(Code.CALIBRATION, "Calibration has no solution in the " + describe()
        + ": no positive weights give it the target population's mean of " + constraint + (hasOtherTarget()
        ? ". Its rows are too unlike the target's there. Check the units and codes, or leave that out."
        : ". The arms overlap too little there. Use fewer constraints or a simpler model, trim, or use "
        + Spelling.of("estimand \"ATO\".")));
  }

  private boolean hasOtherTarget() {
    return sample.layout().hasTarget() || population.isKnownByMeans();
  }
}
