package org.pelate.internal.inference;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.guard.Require;
import org.pelate.internal.likelihood.CellData;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;
import org.pelate.internal.summary.QuantileLimits;
import org.pelate.spec.Effect;

/**
 * All that intervals and tests are made from, as plain numbers. It is part of the stored formats.
 *
 * @param means each cell's summary; NaN if it has none, as when a quantile is not reached
 * @param covariance with a coordinate for each cell: g(mean) for a cell of the reference arm, and its term for any
 *     other. A term's variance is then no small difference of large ones
 * @param degrees the covariance's degrees of freedom; infinite if it is taken as known
 * @param ratio null for a Wald method
 * @param supports one for each cell; none in a result of an earlier release, which keeps the limits that it had
 * @param quantiles likewise, if the cells are quantiles
 */
public record Estimates(Cells cells, Effect effect, double[] means, double[] meanErrors, double[][] covariance,
    double degrees, Ratio ratio, List<Support> supports, List<QuantileLimits> quantiles) {
  public Estimates {
    supports = List.copyOf(supports);
    quantiles = List.copyOf(quantiles);
    int count = cells.count();
    boolean whole = effect != null && means.length == count && meanErrors.length == count
        && covariance.length == count && degrees > 0
        && (ratio == null || (ratio.cells().size() == count && ratio.scales().length == cells.termCount()));
    whole &= (supports.isEmpty() || supports.size() == count) && (quantiles.isEmpty() || quantiles.size() == count);
    for (int cell = 0; whole && cell < count; cell++) {
      whole = !Double.isInfinite(means[cell]) && meanErrors[cell] >= 0 && covariance[cell].length == count
          && covariance[cell][cell] >= 0;
    }
    Require.intact(whole, "estimates");
  }

  /** Estimates whose limits follow from their standard errors or their likelihood alone. */
  public Estimates(Cells cells, Effect effect, double[] means, double[] meanErrors, double[][] covariance,
      double degrees, Ratio ratio) {
    this(cells, effect, means, meanErrors, covariance, degrees, ratio, List.of(), List.of());
  }

  public Estimates with(List<Support> ofCells, List<QuantileLimits> ofQuantiles) {
    return new Estimates(cells, effect, means, meanErrors, covariance, degrees, ratio, ofCells, ofQuantiles);
  }

  /**
   * The likelihood ratio, and its calibration for each term.
   *
   * @param rows the n of the paper
   * @param scales what -2r is divided by to be chi-squared; NaN under the bootstrap
   * @param bootstrap the replicates' statistics in ascending order; otherwise empty
   */
  public record Ratio(List<CellData> cells, double[] shares, double rows, Convergence convergence, double[] scales,
      double[][] bootstrap) {
    public Ratio {
      cells = List.copyOf(cells);
      boolean whole = shares.length == cells.size() && rows > 0 && convergence != null
          && bootstrap.length == scales.length;
      for (int term = 0; whole && term < scales.length; term++) {
        whole = bootstrap[term].length > 0 || scales[term] > 0;
      }
      for (double share : shares) {
        whole &= share > 0;
      }
      Require.intact(whole, "likelihood");
    }
  }

  /** Those of the first cells alone. */
  public Estimates of(Cells first) {
    int count = first.count();
    double[][] block = new double[count][];
    Arrays.setAll(block, cell -> Arrays.copyOf(covariance[cell], count));
    return new Estimates(first, effect, Arrays.copyOf(means, count), Arrays.copyOf(meanErrors, count), block, degrees,
        ratio, supports.stream().limit(count).toList(), quantiles);
  }

  Support support(int cell) {
    return supports.isEmpty() ? Support.ANY : supports.get(cell);
  }

  /** The estimate of sum(c g(mean)); NaN where g is not defined, as for the ratio of a risk of 0. */
  public double estimate(double[] coefficients) {
    EffectScale scale = new EffectScale(effect);
    double estimate = 0;
    for (int cell = 0; cell < means.length; cell++) {
      if (coefficients[cell] != 0) {
        estimate += scale.admits(means[cell], 0) ? coefficients[cell] * scale.link(means[cell]) : Double.NaN;
      }
    }
    return estimate;
  }

  /** The covariance matrix of such estimates. */
  public double[][] covarianceOf(double[][] contrasts) {
    double[][] coordinates = new double[contrasts.length][];
    double[][] products = new double[contrasts.length][contrasts.length];
    for (int j = 0; j < contrasts.length; j++) {
      coordinates[j] = contrasts[j].clone();
      for (int term = 0; term < cells.comparisonCount(); term++) {
        coordinates[j][cells.referenceOf(cells.cellOf(term))] += contrasts[j][cells.cellOf(term)];
      }
      double[] image = new double[means.length];
      for (int cell = 0; cell < means.length; cell++) {
        if (coordinates[j][cell] != 0) {
          Vectors.addScaled(covariance[cell], coordinates[j][cell], means.length, image);
        }
      }
      for (int k = 0; k <= j; k++) {
        products[j][k] = Vectors.dot(image, coordinates[k], means.length);
        products[k][j] = products[j][k];
      }
    }
    return products;
  }

  /** The covariance matrix of the terms, with NaN for those that are not defined. */
  public double[][] termCovariance() {
    double[][] terms = new double[cells.termCount()][cells.termCount()];
    boolean[] defined = new boolean[terms.length];
    for (int j = 0; j < terms.length; j++) {
      defined[j] = !Double.isNaN(estimate(cells.coefficients(j)));
      for (int k = 0; k <= j; k++) {
        terms[j][k] = defined[j] && defined[k] ? covariance[cells.cellOf(j)][cells.cellOf(k)] : Double.NaN;
        terms[k][j] = terms[j][k];
      }
    }
    return terms;
  }
}
