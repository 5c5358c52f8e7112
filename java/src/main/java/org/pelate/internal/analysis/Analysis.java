package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.data.Cells;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.inference.Bootstrap;
import org.pelate.internal.inference.Intervals;
import org.pelate.internal.inference.Pivot;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.inference.Uncertainty;
import org.pelate.internal.inference.UnitInfluence;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.model.WorkingModels;
import org.pelate.report.ArmDiagnostics;
import org.pelate.report.CellMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;

/** Runs one analysis from prepared data to findings: models, cell means, terms, inference, diagnostics. */
public final class Analysis {
  private final Preparation preparation;
  private final Options options;
  private final Estimator estimator;
  private final Workers workers;

  /** Fits the whole sample. */
  public Analysis(Preparation preparation, Progress progress) {
    this.preparation = preparation;
    WorkingModels models = preparation.models();
    options = models.options();
    models.fit();
    estimator = new Estimator(models, options.method());
    estimator.estimate(true);
    workers = new Workers(preparation.footprint().affordable(options.threads()), progress);
  }

  /** Bootstrap replicates {@code from} (inclusive) to {@code to}, counted from 0. */
  public Replicates replicates(int from, int to) {
    return Bootstrap.run(List.of(estimator), from, to, workers)[0];
  }

  public Findings findings() {
    return findings(options.inference() == Inference.BOOTSTRAP ? replicates(0, options.replicates()) : null);
  }

  /** With a bootstrap that was run elsewhere; null for other inferences. */
  public Findings findings(Replicates bootstrap) {
    UnitInfluence influence = UnitInfluence.of(estimator);
    double[][] influenceByRow = influence.byRow();
    Uncertainty uncertainty = bootstrap == null ? Uncertainty.analytic(options.inference(), influence, workers)
        : Uncertainty.bootstrap(estimator, bootstrap);
    Findings.Rows rows = RowValues.of(estimator, influenceByRow);
    Diagnosis diagnosis = new Diagnosis(estimator, rows);
    List<ArmDiagnostics> weights = diagnosis.byCell();
    Diagnostics diagnostics = diagnosis.diagnostics(weights, preparation.trimmedRows(), uncertainty.refits());
    Notices notices = new Notices(estimator, diagnostics, preparation.notices());
    notices.aboutData();
    notices.addAll(new WeightNotices(estimator, weights).about(rows.scores(), diagnostics.influential()));
    Attrition attrition = new Attrition(estimator.models(), preparation.events());
    notices.addAll(attrition.notices());
    notices.aboutRefits();

    Cells cells = estimator.cells();
    Intervals intervals = new Intervals(uncertainty.curve());
    List<Interval> limits = new ArrayList<>();
    for (int term = 0; term < cells.termCount(); term++) {
      Pivot pivot = intervals.term(term);
      limits.add(pivot.interval(options.level()));
      notices.aboutInterval(term, pivot, limits.get(term), uncertainty.curve().degrees());
    }
    notices.aboutClusters();
    List<CellMean> means = new ArrayList<>();
    for (int cell = 0; cell < cells.count(); cell++) {
      means.add(new CellMean(cells.arms().get(cells.arm(cell)), cells.subgroup(cell), cells.time(cells.horizon(cell)),
          intervals.mean(cell, options.level()), weights.get(cell), attrition.of(cell)));
    }
    Findings.Settings settings = new Findings.Settings(options.method(), options.inference(), options.family(),
        options.link(), options.level());
    return new Findings(settings, uncertainty.curve(), limits, means, rows, bootstrap, diagnostics, notices.all(),
        preparation.learned());
  }
}
