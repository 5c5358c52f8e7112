package org.pelate.internal.likelihood;

import java.util.Arrays;
import org.pelate.internal.guard.Require;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;

/**
 * One cell's empirical likelihood as plain numbers, from which the ratio can be found at any effect. It is part of the
 * stored formats.
 *
 * @param outcome (y - origin) / unit
 */
public record CellData(double[] baseWeights, double[][] constraints, double[] outcome, double origin, double unit) {
  public CellData {
    boolean whole = outcome.length > 0 && baseWeights.length == outcome.length && unit > 0;
    for (double[] constraint : constraints) {
      whole &= constraint.length == outcome.length;
    }
    for (double weight : baseWeights) {
      whole &= weight >= 0;
    }
    Require.intact(whole, "likelihood");
  }

  /** Solves the calibration again. */
  CellLikelihood solve(Convergence convergence) {
    int tiles = (outcome.length + Vectors.TILE - 1) / Vectors.TILE;
    CellRows rows = new CellRows(tiles, constraints.length, Math.min(Vectors.TILE, outcome.length));
    for (int tile = 0; tile < tiles; tile++) {
      int from = tile * Vectors.TILE;
      int to = Math.min(outcome.length, from + Vectors.TILE);
      rows.setTile(tile, to - from, Arrays.copyOfRange(baseWeights, from, to), Arrays.copyOfRange(outcome, from, to));
      for (int k = 0; k < constraints.length; k++) {
        rows.setConstraint(tile, k, Arrays.copyOfRange(constraints[k], from, to));
      }
    }
    CellLikelihood likelihood = new CellLikelihood(rows, origin, unit, convergence);
    Require.intact(likelihood.calibrate(true) == Solution.CONVERGED, "likelihood");
    return likelihood;
  }
}
