package org.pelate.internal.estimator;

import java.util.ArrayList;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.likelihood.CellLikelihood;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.likelihood.JointLikelihood;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;
import org.pelate.spec.Shares;

/** One method on one set of working models: the mean of every cell, and the terms that contrast them. */
public final class Estimator {
  private final WorkingModels models;
  private final Cells cells;
  private final Method method;
  private final EffectScale scale;
  private final CellEstimator[] estimators;
  private final List<CellLikelihood> likelihoods = new ArrayList<>();
  private final double[] means;

  public Estimator(WorkingModels models, Method method) {
    this.models = models;
    this.method = method;
    cells = models.cells();
    scale = new EffectScale(models.options().effect());
    estimators = new CellEstimator[cells.count()];
    means = new double[cells.count()];
    for (int cell = 0; cell < estimators.length; cell++) {
      estimators[cell] = Methods.cellEstimator(method, models, cell);
      if (estimators[cell] instanceof CalibratedMean calibrated) {
        likelihoods.add(calibrated.likelihood());
      }
    }
  }

  /**
   * Estimates from the models as they are now fitted.
   *
   * @param precise whether the weights will be used, as the whole sample's are, and not the means alone
   */
  public void estimate(boolean precise) {
    int arms = cells.armCount();
    if (cells.horizons() == null) {
      models.sample().workers().each(estimators.length, cell -> estimate(estimators[cell], precise));
    } else {
      models.sample().workers().each(arms * cells.horizonCount(), k -> estimateArm(k % arms, k / arms, precise));
    }
  }

  public WorkingModels models() {
    return models;
  }

  public Cells cells() {
    return cells;
  }

  public Method method() {
    return method;
  }

  public EffectScale scale() {
    return scale;
  }

  public double mean(int cell) {
    return means[cell];
  }

  /** The link's derivative at a cell's mean; 0 where the link is not defined. */
  public double linkSlope(int cell) {
    return scale.admits(means[cell], 0) ? 1 / scale.meanSlope(means[cell]) : 0;
  }

  /** Not finite where the link is not defined. */
  public double term(int term) {
    int cell = cells.cellOf(term);
    return scale.link(means[cell]) - scale.link(means[cells.referenceOf(cell)]);
  }

  public boolean hasLikelihood() {
    return !likelihoods.isEmpty();
  }

  /** For a method with a likelihood. */
  public CellLikelihood likelihood(int cell) {
    return likelihoods.get(cell);
  }

  /** For a method with a likelihood: the cells' shares under an inference, with an average of 1. */
  public double[] shares(Inference inference) {
    Shares chosen = models.options().shares();
    boolean effective = chosen == Shares.EFFECTIVE || (chosen == Shares.AUTO && inference == Inference.JACKKNIFE);
    double[] shares = new double[cells.count()];
    for (int cell = 0; cell < shares.length; cell++) {
      shares[cell] = effective ? estimators[cell].effectiveSize() : 1;
    }
    Vectors.affine(shares, shares.length / Vectors.sum(shares, shares.length), 0, shares.length, shares);
    return shares;
  }

  /** For a method with a likelihood. It follows this estimator from one fit to the next. */
  public JointLikelihood jointLikelihood(double[] shares) {
    return new JointLikelihood(likelihoods, shares, models.sample().layout().people(), models.convergence());
  }

  /** Writes the final weights of a tile that is seen at the horizon. */
  public void weights(Tile tile, int horizon, double[] out) {
    ownerOf(tile, horizon).weights(tile, out);
  }

  /** How much each of a tile's rows counts in the target population; valid until the next call. */
  public double[] targetWeights(Tile tile) {
    return ownerOf(tile, 0).population.targetWeights(tile);
  }

  /** Writes a cell's first auxiliary less its target mean: for the paper's MCP, its u. */
  public void centredPredictions(int cell, Tile tile, double[] out) {
    estimators[cell].centred(0, tile, out);
  }

  /** The derivative of a cell's mean in each row's log weight. */
  public TileVector influence(int cell) {
    TileVector influence = Influence.of(estimators[cell]);
    for (int index = 0; index < models.sample().tileCount(); index++) {
      double[] values = influence.get(index);
      Vectors.affine(values, estimators[cell].unit, 0, models.sample().tile(index).size(), values);
    }
    return influence;
  }

  /** Each row's hat values, summed over the working models and its cell's weighting. */
  public TileVector leverage() {
    Sample sample = models.sample();
    TileVector leverage = new TileVector(sample.layout());
    int last = cells.horizonCount() - 1;
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      double[] values = leverage.reserve(tile);
      if (sample.layout().isSeen(index, last)) {
        ownerOf(tile, last).leverage(tile, values);
      }
    }
    models.addLeverage(leverage);
    return leverage;
  }

  /** The subgroups of an arm share its outcome model. With few events, all do without it if one cannot meet it. */
  private void estimateArm(int arm, int horizon, boolean precise) {
    try {
      estimateGroups(arm, horizon, precise);
    } catch (PelateException failure) {
      boolean ofCalibration = failure.code() == Code.CALIBRATION || failure.code() == Code.CONVERGENCE;
      if (!ofCalibration || !models.hasFewEvents(arm, horizon)) {
        throw failure;
      }
      models.dropOutcomeModel(arm, horizon);
      estimateGroups(arm, horizon, precise);
    }
  }

  private void estimateGroups(int arm, int horizon, boolean precise) {
    for (int group = 0; group < cells.groupCount(); group++) {
      estimate(estimators[horizon * cells.countAtHorizon() + group * cells.armCount() + arm], precise);
    }
  }

  private void estimate(CellEstimator estimator, boolean precise) {
    double mean = estimator.estimate(precise);
    double rounding = 1e-12 * (Math.abs(estimator.origin) + estimator.unit);
    if (scale.admits(mean, rounding)) {
      means[estimator.cell] = mean;
    } else if (cells.horizonCount() > 1 && Double.isFinite(mean)) {
      // In a grid only this horizon's ratios are lost. Rounding must not bring a risk of 0 or 1 back inside.
      means[estimator.cell] = scale.admits(mean, 0) ? Math.rint(mean) : mean;
    } else {
      throw undefinedEffect(estimator.cell, mean);
    }
  }

  public PelateException undefinedEffect(int cell, double mean) {
    return new PelateException(Code.OUTCOME, Names.format(
        "The estimated mean of `%s` in the %s is %.3g, for which %s", models.sample().table().outcomeName(),
        cells.describe(cell), mean,
        Spelling.of("effect \"" + Names.of(scale.effect()) + "\" is not defined. Use effect \"difference\".")));
  }

  private CellEstimator ownerOf(Tile tile, int horizon) {
    return estimators[horizon * cells.countAtHorizon() + models.sample().layout().cell(tile.index())];
  }
}
