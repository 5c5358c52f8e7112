package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.pelate.internal.data.Cells;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.inference.Bootstrap;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Intervals;
import org.pelate.internal.inference.Pivot;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.inference.StepCurves;
import org.pelate.internal.inference.Support;
import org.pelate.internal.inference.Uncertainty;
import org.pelate.internal.inference.UnitInfluence;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.Student;
import org.pelate.internal.summary.Quantile;
import org.pelate.internal.summary.QuantileLimits;
import org.pelate.internal.summary.RiskCurve;
import org.pelate.report.ArmDiagnostics;
import org.pelate.report.ArmMean;
import org.pelate.report.CellMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.report.ModelCheck;
import org.pelate.report.Notice;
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
    estimator.estimate();
    workers = new Workers(preparation.footprint().affordable(options.threads()), progress);
  }

  Estimator estimator() {
    return estimator;
  }

  /** Bootstrap replicates {@code from} (inclusive) to {@code to}, counted from 0. */
  public Replicates replicates(int from, int to) {
    return Bootstrap.run(List.of(estimator), from, to, workers)[0];
  }

  /** What a linearised design's formula will be given, for a caller that cannot be called back. */
  public double[][] influenceByCell() {
    return UnitInfluence.of(estimator).cellsByRow();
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
    Cells cells = estimator.cells();
    Estimates withGrid = uncertainty.estimates();
    List<QuantileLimits> quantiles =
        estimator.models().summary() instanceof Quantile quantile ? quantile.limits(withGrid.meanErrors()) : List.of();
    List<Support> supports = Supports.withEffectiveSizes(preparation.supports(), estimator);
    Estimates estimates = withGrid.of(cells).with(supports.subList(0, cells.count()), quantiles);
    Inspection inspection = new Inspection(influenceByRow, uncertainty.refits());
    Bounds bounds = new Bounds(estimates);
    estimator.models().sample().workers().all(inspection, bounds);

    Notices notices = new Notices(estimator, inspection.diagnostics, preparation.notices());
    notices.aboutData();
    notices.addAll(estimator.models().summary().notices());
    if (estimator.models().summary() instanceof Quantile quantile) {
      notices.addAll(quantile.notices(quantiles, new Student(estimates.degrees()).criticalValue(options.level())));
    }
    notices.addAll(inspection.notices);
    Attrition attrition = new Attrition(estimator.models(), preparation.counts());
    notices.addAll(attrition.notices());
    notices.aboutRefits();
    notices.aboutIntervals(bounds.pivots, bounds.ofTerms, uncertainty.estimates().degrees());
    notices.aboutRange(estimates);
    notices.aboutClusters();
    List<CellMean> means = new ArrayList<>();
    for (int cell = 0; cell < cells.count(); cell++) {
      means.add(new CellMean(cells.arms().get(cells.arm(cell)), cells.subgroup(cell),
          cells.points().time(cells.point(cell)), bounds.ofMeans.get(cell), inspection.byCell.get(cell),
          attrition.of(cell)));
    }
    Findings.Settings settings = new Findings.Settings(options.method(), options.inference(), options.family(),
        options.link(), options.level());
    StepCurves curves = estimator.models().summary() instanceof RiskCurve curve
        ? new StepCurves(withGrid.with(supports, List.of()), preparation.counts().lines(curve)) : null;
    return new Findings(settings, estimates, curves, bounds.ofTerms, means, inspection.rows,
        bootstrap == null ? null : bootstrap.of(cells), inspection.diagnostics, notices.all(), preparation.learned(),
        ModelCheck.NOT_ASKED, new Gaps(estimator.models().absences().reasons(), Map.of()));
  }

  /** The values by row, and what they say of the weights. */
  private final class Inspection implements Runnable {
    private final double[][] influence;
    private final Replicates refits;
    private Findings.Rows rows;
    private List<ArmDiagnostics> byCell;
    private Diagnostics diagnostics;
    private List<Notice> notices;

    Inspection(double[][] influence, Replicates refits) {
      this.influence = influence;
      this.refits = refits;
    }

    @Override
    public void run() {
      rows = RowValues.of(estimator, influence);
      Diagnosis diagnosis = new Diagnosis(estimator, rows);
      byCell = diagnosis.byCell();
      diagnostics = diagnosis.diagnostics(byCell, preparation.trimmedRows(), refits);
      notices = new WeightNotices(estimator, byCell).about(rows.scores(), diagnostics.influential());
      notices.addAll(new Imbalance(estimator, preparation.unmodelled()).notices());
    }
  }

  /** The intervals. They come from the estimates alone, so they can be found beside the inspection. */
  private final class Bounds implements Runnable {
    private final Estimates estimates;
    private final List<Pivot> pivots = new ArrayList<>();
    private final List<Interval> ofTerms = new ArrayList<>();
    private final List<ArmMean> ofMeans = new ArrayList<>();

    Bounds(Estimates estimates) {
      this.estimates = estimates;
    }

    @Override
    public void run() {
      Intervals intervals = new Intervals(estimates);
      for (int term = 0; term < estimates.cells().termCount(); term++) {
        pivots.add(intervals.term(term));
        ofTerms.add(pivots.get(term).interval(options.level()));
      }
      for (int cell = 0; cell < estimates.cells().count(); cell++) {
        ofMeans.add(intervals.mean(cell, options.level()));
      }
    }
  }
}
