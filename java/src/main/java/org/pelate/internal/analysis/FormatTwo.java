package org.pelate.internal.analysis;

import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Points;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Replicates;
import org.pelate.report.CellMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.report.LearnedModel;
import org.pelate.report.ModelCheck;
import org.pelate.report.Notice;
import org.pelate.spec.Effect;
import org.pelate.spec.Estimand;
import org.pelate.spec.Horizons;

/** A result as release 0.2.0 stored it: means alone, at horizons or not, without a check of its models. */
public record FormatTwo(Findings.Settings settings, Means curve, List<Interval> intervals, List<CellMean> means,
    Rows rows, Replicates replicates, Diagnostics diagnostics, List<Notice> notices,
    List<LearnedModel> learned) {
  public record Arms(Estimand estimand, List<String> arms, int reference, int target, String variable,
      List<String> subgroups, Horizons horizons) {}

  public record Means(Arms cells, Effect effect, double[] means, double[] meanErrors, double[][] covariance,
      double degrees, Estimates.Ratio ratio) {}

  public record Rows(double[][] weights, double[][] scores, double[][] influence, double[][] predictions) {}

  public Findings upgrade() {
    Arms arms = curve.cells;
    Cells cells = new Cells(arms.estimand, arms.arms, arms.reference, arms.target, arms.variable, arms.subgroups,
        Points.at(arms.horizons));
    Estimates estimates =
        new Estimates(cells, curve.effect, curve.means, curve.meanErrors, curve.covariance, curve.degrees, curve.ratio);
    Findings.Rows byRow = new Findings.Rows(rows.weights, rows.scores, rows.influence, rows.predictions, new double[0]);
    return new Findings(settings, estimates, null, intervals, means, byRow, replicates, diagnostics, notices, learned,
        ModelCheck.NOT_ASKED, Gaps.NONE);
  }
}
