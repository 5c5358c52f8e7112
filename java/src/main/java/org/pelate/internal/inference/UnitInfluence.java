package org.pelate.internal.inference;

import java.util.function.BiConsumer;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.data.Units;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Effect;

/**
 * The influence values of an estimator.
 *
 * @param byCell of each unit with all its copies, on each cell's mean
 * @param stratumMeans their mean over each stratum's units, by cell
 * @param byRow of each row of the data, on each term
 * @param cellsByRow of each row of the data, on each cell's mean; null unless the design has its own variance formula
 */
public record UnitInfluence(Estimator estimator, double[][] byCell, double[][] stratumMeans, double[][] byRow,
    double[][] cellsByRow) {
  public static UnitInfluence of(Estimator estimator) {
    Layout layout = estimator.models().sample().layout();
    Cells cells = estimator.allCells();
    double[][] byCell = new double[cells.count()][];
    Units units = estimator.models().sample().table().units();
    boolean linearised = units.sampling().totalsCovariance().isPresent();
    double[][] cellsByRow = linearised ? new double[cells.count()][layout.dataRows()] : null;
    BiConsumer<Integer, TileVector> keep = (cell, influence) -> {
      byCell[cell] = layout.unitTotals(influence);
      for (int tile = 0; linearised && tile < layout.tileCount(); tile++) {
        layout.scatter(tile, influence.get(tile), cellsByRow[cell]);
      }
    };
    double[][] byRow = ofTerms(estimator, keep);
    int reported = estimator.cells().count();
    int threads = reported < cells.count() ? estimator.models().options().threads() : 1;
    new Workers(threads, new Progress()).each(cells.countAtPoint(), first -> {
      for (int cell = reported + first; cell < cells.count(); cell += cells.countAtPoint()) {
        keep.accept(cell, estimator.influence(cell));
      }
    });
    double[][] stratumMeans = new double[byCell.length][units.stratumCount()];
    for (int cell = 0; units.designed() && cell < byCell.length; cell++) {
      for (int unit = 0; unit < units.present(); unit++) {
        stratumMeans[cell][units.stratum(unit)] += byCell[cell][unit] / units.size(units.stratum(unit));
      }
    }
    return new UnitInfluence(estimator, byCell, stratumMeans, byRow, cellsByRow);
  }

  /** By row, those of the terms alone. It shows each of their cells' values to {@code ofCell} on the way. */
  public static double[][] ofTerms(Estimator estimator, BiConsumer<Integer, TileVector> ofCell) {
    Cells cells = estimator.cells();
    double[][] byRow = new double[cells.termCount()][];
    int arms = cells.armCount();
    TileVector[] byArm = new TileVector[arms];
    for (int group = 0; group < cells.count() / arms; group++) {
      int first = group * arms;
      estimator.models().sample().workers().each(arms, arm -> {
        byArm[arm] = estimator.influence(first + arm);
        ofCell.accept(first + arm, byArm[arm]);
      });
      if (cells.ofDose() && group > 0) {
        byRow[group - 1] = ofTerm(estimator, group, byArm);
      }
      for (int term = group * (arms - 1); term < (group + 1) * (arms - 1); term++) {
        byRow[term] = ofTerm(estimator, cells.cellOf(term), byArm);
      }
    }
    return byRow;
  }

  private static double[] ofTerm(Estimator estimator, int cell, TileVector[] byArm) {
    Sample sample = estimator.models().sample();
    Cells cells = estimator.allCells();
    Layout layout = sample.layout();
    double[] byRow = new double[layout.dataRows()];
    sample.bands(layout.allTiles(), sample::newScratch).run((values, tiles) -> {
      for (int tile : tiles) {
        Vectors.affine(byArm[cells.arm(cell)].get(tile), estimator.linkSlope(cell), 0, layout.size(tile), values);
        if (!cells.ofDose()) {
          Vectors.addScaled(byArm[cells.reference()].get(tile), -estimator.linkSlope(cells.referenceOf(cell)),
              layout.size(tile), values);
        }
        layout.scatter(tile, values, byRow);
      }
    });
    return byRow;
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
    Cells cells = estimator.allCells();
    Units units = units();
    int count = units.present();
    double[] shares = new double[count];
    double[] values = new double[count];
    for (int term = 0; term < cells.termCount(); term++) {
      int cell = cells.cellOf(term);
      int reference = cells.referenceOf(cell);
      Vectors.affine(byCell[cell], estimator.linkSlope(cell), 0, count, values);
      if (reference != Cells.NONE) {
        Vectors.addScaled(byCell[reference], -estimator.linkSlope(reference), count, values);
      }
      double variance = 0;
      for (int unit = 0; unit < count; unit++) {
        values[unit] *= values[unit] / units.copies(unit);
        variance += values[unit];
      }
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
    return Spread.of(estimator, units.entries(), (sums, entry, shifts) -> {
      int stratum = units.stratum(entry);
      onMeans(entry, 1, shifts);
      double factor = units.undrawn(stratum) * (corrected ? units.inflation(stratum) : 1);
      sums.add(units.copies(entry) * factor, shifts, false);
    }).times(1);
  }
}
