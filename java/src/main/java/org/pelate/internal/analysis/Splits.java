package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Intervals;
import org.pelate.internal.inference.StepCurves;
import org.pelate.internal.likelihood.CellData;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.likelihood.JointLikelihood;
import org.pelate.report.CellMean;
import org.pelate.report.Interval;

/**
 * Joins the findings of several splits into folds, as Chernozhukov and others (2018) advise. An estimate is the median
 * over the splits, and its variance is the median of each split's own plus its squared distance from that estimate.
 * All else is from the split that lies nearest, whose likelihood is moved to the medians.
 */
final class Splits {
  private final List<Estimates> bySplit;
  private final Cells cells;
  private final EffectScale scale;
  /** By split and cell, in the coordinates of {@link Estimates#covariance()}. */
  private final double[][] coordinates;
  private final double[] medians;

  private Splits(List<Estimates> bySplit) {
    this.bySplit = bySplit;
    cells = bySplit.get(0).cells();
    scale = new EffectScale(bySplit.get(0).effect());
    coordinates = bySplit.stream().map(this::coordinatesOf).toArray(double[][]::new);
    medians = new double[cells.count()];
    Arrays.setAll(medians, cell -> median(split -> coordinates[split][cell]));
  }

  static Findings median(List<Findings> all) {
    if (all.size() == 1) {
      return all.get(0);
    }
    Splits splits = new Splits(all.stream().map(Findings::estimates).toList());
    int chosen = splits.nearest();
    Findings nearest = all.get(chosen);
    StepCurves curves = null;
    if (nearest.curves() != null) {
      // Medians at each time need not be monotone, so the nearest split keeps its curves, and gains the spread.
      Splits grids = new Splits(all.stream().map(findings -> findings.curves().grid()).toList());
      System.arraycopy(grids.coordinates[chosen], 0, grids.medians, 0, grids.medians.length);
      curves = new StepCurves(grids.joined(nearest.curves().grid()), nearest.curves().lines());
    }
    Estimates estimates = curves == null ? splits.joined(nearest.estimates()) : curves.grid().of(splits.cells);
    Intervals intervals = new Intervals(estimates);
    double level = nearest.settings().level();
    List<CellMean> means = new ArrayList<>();
    for (CellMean cell : nearest.means()) {
      means.add(new CellMean(cell.arm(), cell.subgroup(), cell.horizon(), intervals.mean(means.size(), level),
          cell.diagnostics(), cell.followUp()));
    }
    List<Interval> ofTerms = IntStream.range(0, estimates.cells().termCount())
        .mapToObj(term -> intervals.term(term).interval(level)).toList();
    return new Findings(nearest.settings(), estimates, curves, ofTerms, means, nearest.rows(),
        nearest.replicates(), nearest.diagnostics(), nearest.notices(), nearest.learned(), nearest.check(),
        nearest.gaps());
  }

  private double[] coordinatesOf(Estimates estimates) {
    double[] values = Arrays.stream(estimates.means()).map(scale::link).toArray();
    for (int term = 0; term < cells.termCount(); term++) {
      values[cells.cellOf(term)] = estimates.estimate(cells.coefficients(term));
    }
    return values;
  }

  /** A coordinate that is not defined, as in a grid of ratios, has no distance. */
  private double distance(int split, int cell) {
    return orZero(coordinates[split][cell] - medians[cell]);
  }

  private static double orZero(double distance) {
    return Double.isFinite(distance) ? distance : 0;
  }

  private int nearest() {
    return IntStream.range(0, bySplit.size()).boxed().min(Comparator.comparingDouble(split ->
        IntStream.range(0, cells.termCount()).map(cells::cellOf).mapToDouble(cell -> Math.abs(distance(split, cell)))
            .sum())).orElseThrow();
  }

  private Estimates joined(Estimates nearest) {
    double[] means = nearest.means().clone();
    double[] errors = new double[means.length];
    for (int k = 0; k < means.length; k++) {
      int cell = k;
      int reference = cells.referenceOf(cell);
      double linked = medians[cell] + (cell == reference ? 0 : medians[reference]);
      means[cell] = Double.isFinite(linked) ? scale.inverse(linked) : means[cell];
      errors[cell] = Math.sqrt(median(split -> square(bySplit.get(split).meanErrors()[cell])
          + square(orZero(bySplit.get(split).means()[cell] - means[cell]))));
    }
    double[][] covariance = covariance(nearest.covariance());
    Estimates.Ratio ratio = nearest.ratio() == null ? null : moved(nearest, means, covariance);
    return new Estimates(cells, nearest.effect(), means, errors, covariance, nearest.degrees(), ratio,
        nearest.supports(), nearest.quantiles());
  }

  /** The medians of the variances, with the correlations of the nearest split. */
  private double[][] covariance(double[][] nearest) {
    double[] factors = new double[nearest.length];
    Arrays.setAll(factors, cell -> nearest[cell][cell] == 0 ? 0 : Math.sqrt(
        median(split -> bySplit.get(split).covariance()[cell][cell] + square(distance(split, cell)))
            / nearest[cell][cell]));
    double[][] covariance = new double[nearest.length][nearest.length];
    for (int j = 0; j < nearest.length; j++) {
      for (int k = 0; k < nearest.length; k++) {
        covariance[j][k] = nearest[j][k] * factors[j] * factors[k];
      }
    }
    return covariance;
  }

  /** A term's statistic is near its curvature times its variance, so its calibration grows with that product. */
  private Estimates.Ratio moved(Estimates nearest, double[] means, double[][] covariance) {
    Estimates.Ratio ratio = nearest.ratio();
    List<CellData> moved = new ArrayList<>();
    for (CellData cell : ratio.cells()) {
      double shift = means[moved.size()] - nearest.means()[moved.size()];
      double origin = cell.origin() + shift;
      moved.add(new CellData(cell.baseWeights(), cell.constraints(), cell.outcome(), origin, cell.unit()));
    }
    JointLikelihood before = JointLikelihood.of(ratio.cells(), ratio.shares(), ratio.rows(), ratio.convergence());
    JointLikelihood after = JointLikelihood.of(moved, ratio.shares(), ratio.rows(), ratio.convergence());
    double[] scales = ratio.scales().clone();
    double[][] bootstrap = ratio.bootstrap().clone();
    for (int term = 0; term < scales.length; term++) {
      int cell = cells.cellOf(term);
      double[] coefficients = cells.coefficients(term);
      double growth = covariance[cell][cell] == 0 ? 1 : covariance[cell][cell] / nearest.covariance()[cell][cell]
          * after.contrast(coefficients, scale).curvature() / before.contrast(coefficients, scale).curvature();
      scales[term] *= growth;
      bootstrap[term] = Arrays.stream(bootstrap[term]).map(statistic -> statistic * growth).toArray();
    }
    return new Estimates.Ratio(moved, ratio.shares(), ratio.rows(), ratio.convergence(), scales, bootstrap);
  }

  private double median(IntToDoubleFunction ofSplit) {
    double[] sorted = IntStream.range(0, bySplit.size()).mapToDouble(ofSplit).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static double square(double value) {
    return value * value;
  }
}
