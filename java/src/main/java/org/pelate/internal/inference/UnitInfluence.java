package org.pelate.internal.inference;

import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Effect;

/**
 * The influence values of an estimator.
 *
 * @param byCell of each unit, on each cell's mean
 * @param byRow of each row of the data, on each term
 */
public record UnitInfluence(Estimator estimator, double[][] byCell, double[][] byRow) {
  public static UnitInfluence of(Estimator estimator) {
    Layout layout = estimator.models().sample().layout();
    Cells cells = estimator.cells();
    double[][] byCell = new double[cells.count()][];
    double[][] byRow = new double[cells.termCount()][];
    double[] values = new double[layout.capacity()];
    TileVector ofReference = null;
    for (int term = 0; term < byRow.length; term++) {
      int cell = cells.cellOf(term);
      int reference = cells.referenceOf(cell);
      if (byCell[reference] == null) {
        ofReference = estimator.influence(reference);
        byCell[reference] = layout.unitTotals(ofReference);
      }
      TileVector ofCell = estimator.influence(cell);
      byCell[cell] = layout.unitTotals(ofCell);
      byRow[term] = new double[layout.dataRows()];
      for (int tile : layout.tiles()) {
        Vectors.affine(ofCell.get(tile), linkSlope(estimator, cell), 0, layout.size(tile), values);
        Vectors.addScaled(ofReference.get(tile), -linkSlope(estimator, reference), layout.size(tile), values);
        layout.scatter(tile, values, byRow[term]);
      }
    }
    return new UnitInfluence(estimator, byCell, byRow);
  }

  int units() {
    return byCell[0].length;
  }

  /** Writes a unit's influence on each cell's mean, times the factor. */
  void onMeans(int unit, double factor, double[] out) {
    for (int cell = 0; cell < out.length; cell++) {
      out[cell] = factor * byCell[cell][unit];
    }
  }

  /** For each unit, the largest share that it has of any term's variance. */
  double[] largestShares() {
    Cells cells = estimator.cells();
    double[] shares = new double[units()];
    double[] values = new double[units()];
    for (int term = 0; term < cells.termCount(); term++) {
      int cell = cells.cellOf(term);
      int reference = cells.referenceOf(cell);
      Vectors.affine(byCell[cell], linkSlope(estimator, cell), 0, units(), values);
      Vectors.addScaled(byCell[reference], -linkSlope(estimator, reference), units(), values);
      double variance = Vectors.dot(values, values, units());
      for (int unit = 0; variance > 0 && unit < shares.length; unit++) {
        shares[unit] = Math.max(shares[unit], values[unit] * values[unit] / variance);
      }
    }
    return shares;
  }

  /** The most by which a unit moves the link of any cell's mean; 0 for a difference, whose link does not bend. */
  double largestBend(int unit) {
    double largest = 0;
    for (int cell = 0; estimator.scale().effect() != Effect.DIFFERENCE && cell < byCell.length; cell++) {
      largest = Math.max(largest, Math.abs(byCell[cell][unit] * linkSlope(estimator, cell)));
    }
    return largest;
  }

  /** The sandwich: divisor n and no small-sample factor, but G / (G - 1) for G clusters. */
  Spread.Covariance sandwich() {
    Spread spread = new Spread(estimator);
    double[] shifts = new double[byCell.length];
    for (int unit = 0; unit < units(); unit++) {
      onMeans(unit, 1, shifts);
      spread.add(1, shifts, false);
    }
    return spread.times(estimator.models().sample().layout().clustered() ? units() / (units() - 1.0) : 1);
  }

  private static double linkSlope(Estimator estimator, int cell) {
    return 1 / estimator.scale().meanSlope(estimator.mean(cell));
  }
}
