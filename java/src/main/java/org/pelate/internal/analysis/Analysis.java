package org.pelate.internal.analysis;

import java.util.List;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Table;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.inference.Bootstrap;
import org.pelate.internal.inference.Intervals;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.inference.Uncertainty;
import org.pelate.internal.inference.UnitInfluence;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.model.WorkingModels;
import org.pelate.report.ArmMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;

/** Runs one analysis from prepared data to findings: models, arm means, contrast, inference, diagnostics. */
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
    Table table = models.sample().table();
    Footprint footprint = Footprint.of(table.layout().dataRows(), 0, table.columns(), options);
    workers = new Workers(footprint.affordable(options.threads()), progress);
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
    double[] influenceByRow = influence.byRow();
    Uncertainty uncertainty = bootstrap == null
        ? Uncertainty.analytic(estimator, options.inference(), influence, workers)
        : Uncertainty.bootstrap(estimator, bootstrap);
    Intervals intervals = new Intervals(uncertainty.curve());
    Interval interval = intervals.effect(options.level());
    boolean atEdge = intervals.atEdge();
    ArmMean treated = intervals.mean(Arm.TREATED, options.level());
    ArmMean control = intervals.mean(Arm.CONTROL, options.level());

    Findings.Rows rows = RowValues.of(estimator, influenceByRow);
    Diagnostics diagnostics = new Diagnosis(estimator, rows)
        .diagnostics(preparation.trimmedRows(), uncertainty.refits());
    Notices notices = new Notices(estimator, diagnostics);
    notices.aboutData();
    notices.aboutWeights(rows.scores());
    notices.aboutInference(interval, uncertainty.curve().contrast().standardError(), atEdge);
    Findings.Settings settings = new Findings.Settings(options.method(), options.inference(), options.estimand(),
        options.family(), options.link(), options.level());
    return new Findings(settings, uncertainty.curve(), interval, treated, control, rows, bootstrap, diagnostics,
        notices.all());
  }
}
