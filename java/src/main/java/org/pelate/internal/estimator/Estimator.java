package org.pelate.internal.estimator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Points;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.likelihood.CellLikelihood;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.likelihood.JointLikelihood;
import org.pelate.internal.model.Summary;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;
import org.pelate.spec.Shares;

/** One method on one set of working models: every cell's weights, their summary, and the terms that contrast those. */
public final class Estimator {
  private final WorkingModels models;
  private final Cells cells;
  private final Cells allCells;
  private final Method method;
  private final EffectScale scale;
  /** One for each cell that has weights of its own. */
  private final CellEstimator[] estimators;
  private final Summary.Weights weights = new FinalWeights();
  private final List<CellLikelihood> likelihoods = new ArrayList<>();
  private final double[] means;
  private final IntToDoubleFunction linkedMeans;

  public Estimator(WorkingModels models, Method method) {
    this.models = models;
    this.method = method;
    cells = models.cells();
    allCells = cells.withGrid();
    scale = new EffectScale(models.options().effect());
    estimators = new CellEstimator[cells.weightingCount()];
    means = new double[allCells.count()];
    linkedMeans = cell -> scale.link(means[cell]);
    for (int cell = 0; cell < estimators.length; cell++) {
      estimators[cell] = Methods.cellEstimator(method, models, cell);
      if (estimators[cell] instanceof CalibratedMean calibrated) {
        likelihoods.add(calibrated.likelihood());
      }
    }
  }

  /** Estimates from the models as they are now fitted. */
  public void estimate() {
    int arms = cells.armCount();
    if (cells.points().kind() == Points.Kind.MEAN) {
      models.sample().workers().each(estimators.length, this::estimateOrRelax);
    } else {
      models.sample().workers().each(arms * cells.setCount(), k -> estimateArm(k % arms, k / arms));
    }
    models.summary().evaluate(weights, means);
    for (int cell = 0; cell < means.length; cell++) {
      means[cell] = models.absences().has(cell) ? Double.NaN : means[cell];
      checkLink(cell);
    }
    models.absences().requireAnyTerm();
  }

  public WorkingModels models() {
    return models;
  }

  public Cells cells() {
    return cells;
  }

  /** With those of a curve's grid, which need a variance too. */
  public Cells allCells() {
    return allCells;
  }

  public Method method() {
    return method;
  }

  public EffectScale scale() {
    return scale;
  }

  /** The value of a cell's summary. */
  public double mean(int cell) {
    return means[cell];
  }

  /** Whether the cell is among the {@link Absences}, or is a quantile that is not reached. */
  public boolean lacksValue(int cell) {
    return models.absences().has(cell) || (cells.points().kind() == Points.Kind.QUANTILE && Double.isNaN(means[cell]));
  }

  /** The link's derivative at a cell's mean; 0 where the link is not defined. */
  public double linkSlope(int cell) {
    return scale.admits(means[cell], 0) ? 1 / scale.meanSlope(means[cell]) : 0;
  }

  /** Not finite where the link is not defined. */
  public double term(int term) {
    return allCells.term(term, linkedMeans);
  }

  public boolean isCalibrated() {
    return !likelihoods.isEmpty();
  }

  public boolean hasLikelihood() {
    return isCalibrated() && models.summary().hasLikelihood();
  }

  /** For a method that calibrates. */
  public CellLikelihood likelihood(int cell) {
    return likelihoods.get(cells.weighting(cell));
  }

  /** For a method with a likelihood: the cells' shares under an inference, with an average of 1. */
  public double[] shares(Inference inference) {
    Shares chosen = models.options().shares();
    boolean effective = chosen == Shares.EFFECTIVE || (chosen == Shares.AUTO && inference == Inference.JACKKNIFE);
    double[] shares = new double[cells.count()];
    for (int cell = 0; cell < shares.length; cell++) {
      shares[cell] = effective ? estimators[cell].effectiveSize(estimators[cell].base::get) : 1;
    }
    Vectors.affine(shares, shares.length / Vectors.sum(shares, shares.length), 0, shares.length, shares);
    return shares;
  }

  /** For a method with a likelihood. It follows this estimator from one fit to the next. */
  public JointLikelihood jointLikelihood(double[] shares) {
    return new JointLikelihood(likelihoods, shares, models.sample().layout().people(), models.convergence());
  }

  /** Writes the final weights of a tile that is seen in the set. */
  public void weights(Tile tile, int set, double[] out) {
    ownerOf(tile, set).weights(tile, out);
  }

  /** Kish's effective size of a cell's final weights, over every copy of a counted row. */
  public double effectiveSize(int cell) {
    CellEstimator own = estimators[cells.weighting(cell)];
    double[] scratch = models.sample().newScratch();
    return own.effectiveSize(index -> {
      own.weights(models.sample().tile(index), scratch);
      return scratch;
    });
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
    TileVector influence = new TileVector(models.sample().layout());
    models.summary().addInfluence(cell, weights, influence);
    if (models.sample().layout().hasTarget()) {
      holdTotal(influence, models.sample().layout().tiles());
      holdTotal(influence, models.sample().layout().targetTiles());
    }
    for (int index = 0; index < models.sample().tileCount(); index++) {
      double[] values = influence.reserve(models.sample().tile(index));
      Vectors.affine(values, models.summary().unit(cell), 0, models.sample().tile(index).size(), values);
    }
    return influence;
  }

  /** Each row's hat values, summed over the working models and its cell's weighting. */
  public TileVector leverage() {
    Sample sample = models.sample();
    TileVector leverage = new TileVector(sample.layout());
    int last = cells.setCount() - 1;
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

  /** The weights of these tiles are scaled to a fixed total, so what one row gains, all lose in proportion. */
  private void holdTotal(TileVector influence, int[] tiles) {
    double total = 0;
    double weight = 0;
    for (int index : tiles) {
      Tile tile = models.sample().tile(index);
      total += Vectors.sum(influence.reserve(tile), tile.size());
      weight += Vectors.sum(tile.weight(), tile.size());
    }
    for (int index : tiles) {
      Tile tile = models.sample().tile(index);
      Vectors.addScaled(tile.weight(), -total / weight, tile.size(), influence.get(index));
    }
  }

  /** The subgroups of an arm share its outcome model. With few events, all do without it if one cannot meet it. */
  private void estimateArm(int arm, int set) {
    int first = set * cells.countAtPoint() + arm;
    int end = (set + 1) * cells.countAtPoint();
    if (models.hasFewEvents(arm, set)) {
      try {
        for (int cell = first; cell < end; cell += cells.armCount()) {
          estimators[cell].estimate();
        }
        return;
      } catch (PelateException failure) {
        requireOfCalibration(failure);
        models.dropOutcomeModel(arm, set);
      }
    }
    for (int cell = first; cell < end; cell += cells.armCount()) {
      estimateOrRelax(cell);
    }
  }

  private void estimateOrRelax(int cell) {
    try {
      estimators[cell].estimate();
    } catch (PelateException failure) {
      requireOfCalibration(failure);
      models.absences().addAllOf(cell, failure);
      estimators[cell].relax();
    }
  }

  private static void requireOfCalibration(PelateException failure) {
    if (!Convergence.foundNoSolution(failure)) {
      throw failure;
    }
  }

  private void checkLink(int cell) {
    double mean = means[cell];
    double origin = cells.points().ofMeans() ? estimators[cell].origin : 0;
    if (scale.admits(mean, 1e-12 * (Math.abs(origin) + models.summary().unit(cell))) || lacksValue(cell)) {
      return;
    }
    if (!Double.isFinite(mean)) {
      throw undefinedEffect(cell, mean);
    }
    // On a curve this is to be expected before the first event, and a grid has no terms.
    if (!cells.points().traceCurve() && cell < cells.count()) {
      models.absences().addUndefinedEffect(cell, undefinedEffect(cell, mean));
    }
    // Only the ratios of this cell are lost. Rounding must not bring a risk of 0 or 1 back inside.
    means[cell] = scale.admits(mean, 0) ? Math.rint(mean) : mean;
  }

  public PelateException undefinedEffect(int cell, double mean) {
    return new PelateException(Code.OUTCOME, Names.format("The estimated %s of `%s` in the %s is %.3g, for which %s",
        cells.points().ofMeans() ? "mean" : Names.of(cells.points().kind()),
        models.sample().table().outcomeName(cells.set(cell)), cells.describe(cell), mean,
        Spelling.of("effect \"" + Names.of(scale.effect()) + "\" is not defined. Use effect \"difference\".")));
  }

  private CellEstimator ownerOf(Tile tile, int set) {
    return estimators[set * cells.countAtPoint() + models.sample().layout().cell(tile.index())];
  }

  /** A cell's estimator has working space, so threads take turns with it. */
  private final class FinalWeights implements Summary.Weights {
    @Override
    public void write(int cell, Tile tile, double[] out) {
      synchronized (estimators[cell]) {
        estimators[cell].weights(tile, out);
      }
    }

    @Override
    public double mean(int cell) {
      return estimators[cell].mean();
    }

    @Override
    public void addInfluenceOfMean(int cell, TileVector influence) {
      Influence.addOfMean(estimators[cell], influence);
    }

    @Override
    public void addInfluence(int cell, TileVector g, TileVector influence) {
      synchronized (estimators[cell]) {
        Influence.add(estimators[cell], g, influence);
      }
    }

    @Override
    public void replaceOutcome(int cell, TileVector values) {
      estimators[cell].replaceOutcome(values);
    }
  }
}
