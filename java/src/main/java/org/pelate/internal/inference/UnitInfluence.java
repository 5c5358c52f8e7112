package org.pelate.internal.inference;

import java.util.Arrays;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.data.Units;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Effect;

/**
 * The influence values of an estimator.
 *
 * @param byCell of each unit with all its copies, on each cell's mean
 * @param stratumMeans their mean over each stratum's units, by cell
 * @param byRow of each row of the data, on each term
 */
public record UnitInfluence(Estimator estimator, double[][] byCell, double[][] stratumMeans, double[][] byRow) {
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
        Vectors.affine(ofCell.get(tile), estimator.linkSlope(cell), 0, layout.size(tile), values);
        Vectors.addScaled(ofReference.get(tile), -estimator.linkSlope(reference), layout.size(tile), values);
        layout.scatter(tile, values, byRow[term]);
      }
    }
    Units units = estimator.models().sample().table().units();
    double[][] stratumMeans = new double[byCell.length][units.stratumCount()];
    for (int cell = 0; units.designed() && cell < byCell.length; cell++) {
      for (int unit = 0; unit < units.present(); unit++) {
        stratumMeans[cell][units.stratum(unit)] += byCell[cell][unit] / units.size(units.stratum(unit));
      }
    }
    return new UnitInfluence(estimator, byCell, stratumMeans, byRow);
  }

  Units units() {
    return estimator.models().sample().table().units();
  }

  /** Writes the influence of one of an entry's units on each cell's mean, less its stratum's, times the factor. */
  void onMeans(int entry, double factor, double[] out) {
    Units units = units();
    for (int cell = 0; cell < out.length; cell++) {
      double own = entry < units.present() ? byCell[cell][entry] / units.copies(entry) : 0;
      out[cell] = factor * (own - stratumMeans[cell][units.stratum(entry)]);
    }
  }

  /** For each unit, the largest share that it has of any term's variance. */
  double[] largestShares() {
    Cells cells = estimator.cells();
    Units units = units();
    int count = units.present();
    double[] shares = new double[count];
    double[] values = new double[count];
    for (int term = 0; term < cells.termCount(); term++) {
      int cell = cells.cellOf(term);
      int reference = cells.referenceOf(cell);
      Vectors.affine(byCell[cell], estimator.linkSlope(cell), 0, count, values);
      Vectors.addScaled(byCell[reference], -estimator.linkSlope(reference), count, values);
      Arrays.setAll(values, unit -> values[unit] * values[unit] / units.copies(unit));
      double variance = Arrays.stream(values).sum();
      for (int unit = 0; variance > 0 && unit < shares.length; unit++) {
        shares[unit] = Math.max(shares[unit], values[unit] / variance);
      }
    }
    return shares;
  }

  /** The most by which a unit moves the link of any cell's mean; 0 for a difference, whose link does not bend. */
  double largestBend(int unit) {
    double largest = 0;
    for (int cell = 0; estimator.scale().effect() != Effect.DIFFERENCE && cell < byCell.length; cell++) {
      largest = Math.max(largest, Math.abs(byCell[cell][unit] * estimator.linkSlope(cell)));
    }
    return largest / units().copies(unit);
  }

  /** The sandwich. Independent rows get no small-sample factor; clusters and designs get n / (n - 1) in a stratum. */
  Spread.Covariance sandwich() {
    Units units = units();
    boolean corrected = units.designed() || estimator.models().sample().layout().clustered();
    Spread spread = new Spread(estimator);
    double[] shifts = new double[byCell.length];
    for (int entry = 0; entry < units.entries(); entry++) {
      int stratum = units.stratum(entry);
      onMeans(entry, 1, shifts);
      double factor = units.undrawn(stratum) * (corrected ? units.inflation(stratum) : 1);
      spread.add(units.copies(entry) * factor, shifts, false);
    }
    return spread.times(1);
  }
}
