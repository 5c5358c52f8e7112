package org.pelate.internal.analysis;

import java.util.List;
import org.pelate.internal.inference.Curve;
import org.pelate.internal.inference.Replicates;
import org.pelate.report.CellMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.report.LearnedModel;
import org.pelate.report.ModelCheck;
import org.pelate.report.Notice;

/** A result as release 0.2.0 stored it, without a check of its models. */
public record FormatTwo(Findings.Settings settings, Curve curve, List<Interval> intervals, List<CellMean> means,
    Findings.Rows rows, Replicates replicates, Diagnostics diagnostics, List<Notice> notices,
    List<LearnedModel> learned) {
  public Findings upgrade() {
    return new Findings(settings, curve, intervals, means, rows, replicates, diagnostics, notices, learned,
        ModelCheck.NOT_ASKED);
  }
}
