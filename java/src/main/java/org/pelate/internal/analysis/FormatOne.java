package org.pelate.internal.analysis;

import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Points;
import org.pelate.internal.guard.Require;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.likelihood.CellData;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.numeric.Convergence;
import org.pelate.report.ArmDiagnostics;
import org.pelate.report.ArmMean;
import org.pelate.report.CellMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.FollowUp;
import org.pelate.report.Interval;
import org.pelate.report.ModelCheck;
import org.pelate.report.Notice;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Method;

/** A result as release 0.1.0 stored it: two arms, the treated first, with equal shares and a normal cut-off. */
public record FormatOne(Settings settings, TwoArms curve, Interval interval, ArmMean treated, ArmMean control,
    Rows rows, Refits replicates, Diagnostics diagnostics, List<Notice> notices) {
  public record Settings(Method method, Inference inference, Estimand estimand, Family family, Link link,
      double level) {}

  public record Point(double estimate, double standardError) {
    public Point {
      Require.intact(standardError >= 0, "estimates");
    }

    double variance() {
      return standardError * standardError;
    }
  }

  public record Ratio(CellData treated, CellData control, Convergence convergence, double scale, double[] bootstrap) {}

  public record Rows(double[] weights, double[] scores, double[] influence, double[] treatedPredictions,
      double[] controlPredictions) {}

  public record Refits(double[] estimate, double[] treated, double[] control, double[] statistic, String[] status) {}

  public record TwoArms(Effect effect, Point contrast, Point treated, Point control, Ratio ratio) {
    /** The three variances fix the covariance: exactly for a difference, and to first order for a ratio. */
    public Estimates upgrade(Estimand estimand) {
      int target = estimand == Estimand.ATT ? 0 : estimand == Estimand.ATC ? 1 : Cells.NONE;
      Cells cells = new Cells(estimand, List.of("treated", "control"), 1, target, "", List.of(), Points.MEAN);
      double between = (linkedVariance(treated) - linkedVariance(control) - contrast.variance()) / 2;
      Estimates.Ratio likelihood = ratio == null ? null : new Estimates.Ratio(List.of(ratio.treated, ratio.control),
          new double[] {1, 1}, ratio.treated.outcome().length + ratio.control.outcome().length, ratio.convergence,
          new double[] {ratio.scale}, new double[][] {ratio.bootstrap});
      return new Estimates(cells, effect, new double[] {treated.estimate, control.estimate},
          new double[] {treated.standardError, control.standardError},
          new double[][] {{contrast.variance(), between}, {between, linkedVariance(control)}},
          Double.POSITIVE_INFINITY, likelihood);
    }

    private double linkedVariance(Point mean) {
      double slope = new EffectScale(effect).meanSlope(mean.estimate);
      return mean.variance() / (slope * slope);
    }
  }

  public Findings upgrade() {
    return new Findings(
        new Findings.Settings(settings.method, settings.inference, settings.family, settings.link, settings.level),
        curve.upgrade(settings.estimand), null, List.of(interval),
        List.of(cell("treated", treated, diagnostics.treated()), cell("control", control, diagnostics.control())),
        new Findings.Rows(new double[][] {rows.weights}, new double[][] {rows.scores}, new double[][] {rows.influence},
            new double[][] {rows.treatedPredictions, rows.controlPredictions}, new double[0]),
        replicates == null ? null : new Replicates(new double[][] {replicates.treated, replicates.control},
            new double[][] {replicates.statistic}, replicates.status),
        diagnostics, notices, List.of(), ModelCheck.NOT_ASKED, Gaps.NONE);
  }

  private static CellMean cell(String arm, ArmMean mean, ArmDiagnostics diagnostics) {
    return new CellMean(arm, "", Double.NaN, mean, diagnostics, new FollowUp(0, 0, diagnostics.rows(), 1));
  }
}
