package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.guard.Require;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.inference.StepCurves;
import org.pelate.report.CellMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.report.LearnedModel;
import org.pelate.report.ModelCheck;
import org.pelate.report.Notice;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Method;

/**
 * Everything that an analysis found, as plain data. A JSON result is this record, so its components and theirs are a
 * stored format.
 *
 * @param curves null unless whole curves were estimated
 * @param intervals by term
 * @param replicates the bootstrap's; null for other inferences
 */
public record Findings(Settings settings, Estimates estimates, StepCurves curves, List<Interval> intervals,
    List<CellMean> means, Rows rows, Replicates replicates, Diagnostics diagnostics, List<Notice> notices,
    List<LearnedModel> learned, ModelCheck check, Gaps gaps) {
  public Findings {
    intervals = List.copyOf(intervals);
    means = List.copyOf(means);
    notices = List.copyOf(notices);
    learned = List.copyOf(learned);
    Cells cells = estimates.cells();
    boolean whole = diagnostics != null && check != null && gaps != null
        && intervals.size() == cells.termCount() && means.size() == cells.count()
        && rows.influence().length == cells.termCount() && rows.predictions().length == cells.armCount()
        && rows.weights().length == cells.setCount()
        && rows.scores().length == cells.scoredArms().length
        && (Methods.has(settings.method(), Methods.Trait.LIKELIHOOD) == (estimates.ratio() != null)
            || !cells.points().ofMeans())
        && (replicates == null
            || (replicates.means().length == cells.count() && replicates.statistics().length == cells.termCount()));
    for (CellMean cell : means) {
      whole &= cell.diagnostics() != null && cell.mean().interval() != null && cell.mean().standardError() >= 0;
    }
    Require.intact(whole, "parts");
  }

  public Findings with(List<Notice> more) {
    List<Notice> all = new ArrayList<>(notices);
    all.addAll(more);
    return new Findings(settings, estimates, curves, intervals, means, rows, replicates, diagnostics, all, learned,
        check, gaps);
  }

  Findings with(ModelCheck found) {
    return new Findings(settings, estimates, curves, intervals, means, rows, replicates, diagnostics, notices, learned,
        found, gaps);
  }

  /** With the notices of those gaps. */
  Findings with(Gaps found) {
    return new Findings(settings, estimates, curves, intervals, means, rows, replicates, diagnostics, notices, learned,
        check, found).with(found.notices(estimates.cells()));
  }

  /** What was asked for, beyond the estimates' cells and effect. */
  public record Settings(Method method, Inference inference, Family family, Link link, double level) {
    public Settings {
      Require.intact(method != null && inference != null && family != null && link != null, "settings");
    }
  }

  /**
   * Values by row of the data. A row that was not used has weight and influence 0 and NaN for the rest.
   *
   * @param weights by set; 0 for a row that is not seen
   * @param scores for each of {@link Cells#scoredArms()}; for a dose, the expected one
   * @param influence by term
   * @param predictions by arm, in the last set; empty unless one outcome's mean has a model in that arm
   * @param selection the chance of being in the study; empty without a target's rows
   */
  public record Rows(double[][] weights, double[][] scores, double[][] influence, double[][] predictions,
      double[] selection) {
    public Rows {
      Require.intact(weights.length > 0, "rows");
      for (double[][] columns : List.of(weights, scores, influence)) {
        for (double[] column : columns) {
          Require.intact(column.length == weights[0].length, "rows");
        }
      }
      for (double[] column : predictions) {
        Require.intact(column.length == 0 || column.length == weights[0].length, "rows");
      }
    }
  }
}
