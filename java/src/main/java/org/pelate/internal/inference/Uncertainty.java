package org.pelate.internal.inference;

import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Points;
import org.pelate.internal.data.Units;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.job.Workers;
import org.pelate.internal.likelihood.CellData;
import org.pelate.internal.likelihood.JointLikelihood;
import org.pelate.spec.Inference;

/**
 * What an inference found.
 *
 * @param refits the jackknife's or the bootstrap's; none for the others
 */
public record Uncertainty(Estimates estimates, Replicates refits) {
  /** By the sandwich, the jackknife or the plug-in formulas. */
  public static Uncertainty analytic(Inference inference, UnitInfluence influence, Workers workers) {
    Estimator estimator = influence.estimator();
    if (influence.units().sampling().totalsCovariance().isPresent()) {
      Replicates none = Replicates.ofSize(estimator.allCells(), 0);
      return of(estimator, inference, SuppliedCovariance.of(influence), none, null);
    }
    boolean replicated = influence.units().multipliers().length > 0;
    if (replicated || inference == Inference.JACKKNIFE) {
      Jackknife jackknife = replicated ? Jackknife.replicated(influence, inference == Inference.JACKKNIFE, workers)
          : Jackknife.run(estimator, influence, workers);
      return of(estimator, inference, jackknife.covariance(), jackknife.refits(), null);
    }
    Spread.Covariance covariance = influence.sandwich();
    Plugin plugin = inference == Inference.PLUGIN ? Plugin.of(estimator) : null;
    if (plugin != null) {
      // The paper gives no plug-in variance for an arm's mean, so those stay the sandwich's.
      double[][] coordinates = covariance.coordinates();
      int treated = estimator.allCells().cellOf(0);
      coordinates[0][1] -= (plugin.variance() - coordinates[treated][treated]) / 2;
      coordinates[1][0] = coordinates[0][1];
      coordinates[treated][treated] = plugin.variance();
    }
    return of(estimator, inference, covariance, Replicates.ofSize(estimator.allCells(), 0), plugin);
  }

  public static Uncertainty bootstrap(Estimator estimator, Replicates replicates) {
    return of(estimator, Inference.BOOTSTRAP, Bootstrap.covariance(estimator, replicates), replicates, null);
  }

  private static Uncertainty of(Estimator estimator, Inference inference, Spread.Covariance covariance,
      Replicates refits, Plugin plugin) {
    Cells cells = estimator.allCells();
    JointLikelihood likelihood = estimator.hasLikelihood() ? estimator.jointLikelihood(estimator.shares(inference))
        : null;
    double[] scales = new double[cells.termCount()];
    double[][] statistics = new double[scales.length][0];
    int fixedTerms = 0;
    for (int term = 0; term < scales.length; term++) {
      int cell = cells.cellOf(term);
      double variance = covariance.coordinates()[cell][cell];
      double curvature = likelihood == null ? 1
          : likelihood.contrast(cells.coefficients(term), estimator.scale()).curvature();
      if (!varies(estimator, term, variance, curvature)) {
        // Of several terms it keeps its place, with no variance, as long as another has some.
        boolean lacksValue = estimator.lacksValue(cell) || estimator.lacksValue(Math.max(0, cells.referenceOf(cell)));
        // A quantile in a heap has no variance either, and has limits without one.
        if (!lacksValue && cells.points().kind() != Points.Kind.QUANTILE && ++fixedTerms == scales.length) {
          throw noVariation(estimator, cell);
        }
        covariance.clear(cell);
        scales[term] = 1;
        continue;
      }
      scales[term] = plugin != null ? plugin.delta() : curvature * variance;
      if (likelihood != null && inference == Inference.BOOTSTRAP) {
        scales[term] = Double.NaN;
        statistics[term] = Bootstrap.sortedStatistics(refits, term);
      }
    }
    double[] means = new double[cells.count()];
    double[] errors = new double[cells.count()];
    for (int cell = 0; cell < means.length; cell++) {
      means[cell] = estimator.mean(cell);
      errors[cell] = Math.sqrt(covariance.means()[cell]);
    }
    CellData[] stored = new CellData[likelihood == null ? 0 : means.length];
    estimator.models().sample().workers()
        .each(stored.length, cell -> stored[cell] = estimator.likelihood(cell).data());
    Layout layout = estimator.models().sample().layout();
    Units units = estimator.models().sample().table().units();
    double degrees = units.designed() ? units.degrees()
        : inference == Inference.JACKKNIFE && layout.clustered() ? layout.clusterCount() - 1
        : Double.POSITIVE_INFINITY;
    Estimates.Ratio ratio = likelihood == null ? null
        : new Estimates.Ratio(List.of(stored), likelihood.shares(), likelihood.rows(), likelihood.convergence(), scales,
            statistics);
    return new Uncertainty(
        new Estimates(cells, estimator.scale().effect(), means, errors, covariance.coordinates(), degrees, ratio),
        refits);
  }

  private static boolean varies(Estimator estimator, int term, double variance, double curvature) {
    int cell = estimator.allCells().cellOf(term);
    double rounding = 1e-10 * estimator.models().summary().unit(cell) * Math.abs(estimator.linkSlope(cell));
    return Double.isFinite(estimator.term(term)) && Double.isFinite(curvature) && Double.isFinite(variance)
        && Math.sqrt(variance) > rounding;
  }

  private static PelateException noVariation(Estimator estimator, int cell) {
    Cells cells = estimator.allCells();
    for (int side : new int[] {cell, Math.max(0, cells.referenceOf(cell))}) {
      if (estimator.linkSlope(side) == 0) {
        return estimator.undefinedEffect(side, estimator.mean(side));
      }
    }
    String where = cells.termCount() == 1 || cells.ofDose() ? ""
        : " in the " + cells.describeArm(cells.reference()) + " and the " + cells.describe(cell);
    return new PelateException(Code.OUTCOME, "The models fit the outcome `"
        + estimator.models().sample().table().outcomeName(cells.set(cell)) + "` exactly" + where
        + ", so no variation is left to make an interval from. Drop the covariates that the outcome is computed from, "
        + "or use fewer for so few rows.");
  }
}
