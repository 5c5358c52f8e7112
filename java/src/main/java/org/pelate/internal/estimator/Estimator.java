package org.pelate.internal.estimator;

import java.util.Locale;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.check.Names;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.likelihood.ArmLikelihood;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.likelihood.RatioProfile;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Method;

/** One method on one set of working models: both arms' means, and their contrast. */
public final class Estimator {
  private final WorkingModels models;
  private final Method method;
  private final EffectScale scale;
  private final ArmEstimator[] arms = new ArmEstimator[2];
  private final double[] means = new double[2];
  private final RatioProfile profile;

  public Estimator(WorkingModels models, Method method) {
    this.models = models;
    this.method = method;
    scale = new EffectScale(models.options().effect());
    for (Arm arm : Arm.BOTH) {
      arms[arm.index()] = Methods.armEstimator(method, models, arm);
    }
    profile = hasLikelihood() ? new RatioProfile(likelihood(Arm.TREATED), likelihood(Arm.CONTROL), scale.effect(),
        models.sample().layout().rowCount(), models.convergence()) : null;
  }

  /**
   * Estimates from the models as they are now fitted.
   *
   * @param precise whether the weights will be used, and not the means alone
   */
  public void estimate(boolean precise) {
    for (ArmEstimator arm : arms) {
      double mean = arm.estimate(precise);
      if (!scale.admits(mean, 1e-12 * (Math.abs(arm.origin) + arm.unit))) {
        throw new PelateException(Code.OUTCOME, String.format(Locale.ROOT,
            "The estimated mean of `%s` in the %s arm is %.3g, for which effect \"%s\" is not defined. Use effect "
                + "\"difference\".",
            models.sample().table().outcomeName(), arm.arm.label(), mean, Names.of(scale.effect())));
      }
      means[arm.arm.index()] = mean;
    }
  }

  public WorkingModels models() {
    return models;
  }

  public Method method() {
    return method;
  }

  public double mean(Arm arm) {
    return means[arm.index()];
  }

  public double effect() {
    return scale.link(mean(Arm.TREATED)) - scale.link(mean(Arm.CONTROL));
  }

  /** The derivative of the effect in an arm's mean. */
  public double effectSlope(Arm arm) {
    return (arm == Arm.TREATED ? 1 : -1) / scale.meanSlope(mean(arm));
  }

  public boolean hasLikelihood() {
    return Methods.hasLikelihood(method);
  }

  /** For a method with a likelihood. */
  public ArmLikelihood likelihood(Arm arm) {
    return ((CalibratedMean) arms[arm.index()]).likelihood();
  }

  /** For a method with a likelihood. */
  public RatioProfile profile() {
    return profile;
  }

  /** Writes the final weights of a tile. */
  public void weights(Tile tile, double[] out) {
    arms[tile.arm().index()].weights(tile, out);
  }

  /** Writes an arm's first auxiliary less its target mean: for the paper's MCP, its u. */
  public void centredPredictions(Arm arm, Tile tile, double[] out) {
    arms[arm.index()].centred(0, tile, out);
  }

  /** The derivative of an arm's mean in each row's log weight. */
  public TileVector influence(Arm arm) {
    ArmEstimator estimator = arms[arm.index()];
    TileVector influence = Influence.of(estimator);
    for (int index = 0; index < models.sample().tileCount(); index++) {
      Vectors.affine(influence.get(index), estimator.unit, 0, models.sample().tile(index).size(), influence.get(index));
    }
    return influence;
  }

  /** Each row's hat values, summed over the working models and its arm's weighting. */
  public TileVector leverage() {
    Sample sample = models.sample();
    TileVector leverage = new TileVector(sample.layout());
    for (int index = 0; index < sample.tileCount(); index++) {
      Tile tile = sample.tile(index);
      arms[tile.arm().index()].leverage(tile, leverage.reserve(tile));
    }
    models.addLeverage(leverage);
    return leverage;
  }
}
