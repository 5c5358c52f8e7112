package org.pelate.internal.inference;

import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Table;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.job.Workers;
import org.pelate.spec.Inference;

/**
 * What an inference found.
 *
 * @param refits the jackknife's or the bootstrap's; none for the others
 */
public record Uncertainty(Curve curve, Replicates refits) {
  /** By the sandwich, the jackknife or the plug-in formulas. */
  public static Uncertainty analytic(Estimator estimator, Inference inference, UnitInfluence influence,
      Workers workers) {
    if (inference == Inference.JACKKNIFE) {
      Jackknife jackknife = Jackknife.run(estimator, influence, workers);
      return scaled(estimator, jackknife.variances(), jackknife.refits());
    }
    Variances sandwich = influence.sandwich(estimator.models().sample().layout().clustered());
    if (inference == Inference.SANDWICH) {
      return scaled(estimator, sandwich, Replicates.ofSize(0));
    }
    // The paper gives no plug-in variance for an arm's mean.
    Plugin plugin = Plugin.of(estimator);
    Variances variances = new Variances(plugin.variance(), sandwich.treated(), sandwich.control());
    return new Uncertainty(curve(estimator, variances, plugin.delta(), new double[0]), Replicates.ofSize(0));
  }

  public static Uncertainty bootstrap(Estimator estimator, Replicates replicates) {
    Variances variances = Bootstrap.variances(estimator, replicates);
    double[] statistics = estimator.hasLikelihood() ? Bootstrap.sortedStatistics(replicates) : null;
    return new Uncertainty(curve(estimator, variances, Double.NaN, statistics), replicates);
  }

  /** Near the estimate -2r = k (theta - estimate)^2, so for any consistent variance v, -2r / (k v) is chi-squared. */
  private static Uncertainty scaled(Estimator estimator, Variances variances, Replicates refits) {
    double scale = estimator.hasLikelihood() ? estimator.profile().curvature() * variances.effect() : 1;
    return new Uncertainty(curve(estimator, variances, scale, new double[0]), refits);
  }

  private static Curve curve(Estimator estimator, Variances variances, double scale, double[] statistics) {
    Table table = estimator.models().sample().table();
    double standardError = Math.sqrt(variances.effect());
    double rounding = 1e-10 * table.scale().unit() * Math.abs(estimator.effectSlope(Arm.TREATED));
    boolean pinned = estimator.hasLikelihood() && Double.isInfinite(estimator.profile().curvature());
    if (pinned || !(standardError > rounding && standardError < Double.POSITIVE_INFINITY)) {
      throw new PelateException(Code.OUTCOME, "The models fit the outcome `" + table.outcomeName() + "` exactly, so "
          + "no variation is left to make an interval from. Drop the covariates that the outcome is computed from, or "
          + "use fewer for so few rows.");
    }
    Curve.Ratio ratio = !estimator.hasLikelihood() ? null : new Curve.Ratio(estimator.likelihood(Arm.TREATED).data(),
        estimator.likelihood(Arm.CONTROL).data(), estimator.models().convergence(), scale, statistics);
    return new Curve(estimator.models().options().effect(), new Curve.Point(estimator.effect(), standardError),
        new Curve.Point(estimator.mean(Arm.TREATED), Math.sqrt(variances.treated())),
        new Curve.Point(estimator.mean(Arm.CONTROL), Math.sqrt(variances.control())), ratio);
  }
}
