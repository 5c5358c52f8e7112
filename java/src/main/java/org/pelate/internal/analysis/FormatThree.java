package org.pelate.internal.analysis;

import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.inference.StepCurves;
import org.pelate.report.CellMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.report.LearnedModel;
import org.pelate.report.ModelCheck;
import org.pelate.report.Notice;
import org.pelate.spec.Effect;

/** A result as release 0.3.0 stored it: every cell has an estimate, and its limits follow from its standard error. */
public record FormatThree(Findings.Settings settings, Values estimates, Curves curves, List<Interval> intervals,
    List<CellMean> means, Findings.Rows rows, Replicates replicates, Diagnostics diagnostics, List<Notice> notices,
    List<LearnedModel> learned, ModelCheck check) {
  public record Values(Cells cells, Effect effect, double[] means, double[] meanErrors, double[][] covariance,
      double degrees, Estimates.Ratio ratio) {
    Estimates upgrade() {
      return new Estimates(cells, effect, means, meanErrors, covariance, degrees, ratio);
    }
  }

  public record Curves(Values grid, List<StepCurves.Line> lines) {}

  public Findings upgrade() {
    StepCurves steps = curves == null ? null : new StepCurves(curves.grid.upgrade(), curves.lines);
    return new Findings(settings, estimates.upgrade(), steps, intervals, means, rows, replicates, diagnostics, notices,
        learned, check, Gaps.NONE);
  }
}
