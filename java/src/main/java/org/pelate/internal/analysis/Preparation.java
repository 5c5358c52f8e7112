package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.Points;
import org.pelate.internal.data.RowWeights;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Table;
import org.pelate.internal.guard.Require;
import org.pelate.internal.inference.Support;
import org.pelate.internal.job.Progress;
import org.pelate.internal.learning.Folds;
import org.pelate.internal.learning.Learning;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.internal.learning.Predictands;
import org.pelate.internal.learning.Problems;
import org.pelate.internal.model.Absences;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.summary.Summaries;
import org.pelate.report.LearnedModel;
import org.pelate.report.Notice;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Learner;
import org.pelate.spec.Options;

/**
 * Checked data in the engine's form, with working models that are ready to fit. It keeps no reference to the caller's
 * data, so that their memory is free during inference.
 *
 * @param trimmedRows the indices of the rows that trimming dropped
 * @param notices about the supplied values and the target
 * @param supports by cell, before the weights are known
 * @param unmodelled the covariates that no regression has, whose balance is still to be looked at
 */
public record Preparation(WorkingModels models, Footprint footprint, List<Integer> trimmedRows, List<Notice> notices,
    List<LearnedModel> learned, FollowUpCounts counts, List<Support> supports,
    List<Imbalance.Covariate> unmodelled) {
  /**
   * Checks the data and learns any models that are learned.
   *
   * @param split the number of the split into folds, from 0
   * @param dataKept whether the caller holds on to the data, which then count against the heap
   */
  public static Preparation of(Data untied, Options given, OutsideLearner outside, int split, boolean dataKept,
      Progress progress) {
    Options options = Combinations.settled(Require.present(untied, "data"), Require.present(given, "options"));
    ModelColumns columns = Combinations.check(untied, options);
    Quantities.checkLearner(untied, options, outside.predictions());
    TargetMeans.Reached reached = TargetMeans.reach(untied, options.targetMeans());
    Cells ofUntied = Cells.of(reached.data(), options, used(reached.data(), outside.trimmed()));
    Data data = RoundTimes.tie(reached.data(), ofUntied.points());
    Cells cells = data == reached.data() ? ofUntied : Cells.of(data, options, used(data, outside.trimmed()));
    Footprint footprint = Footprint.of(data, Learning.regressions(columns, options), cells, options, dataKept);
    footprint.require();
    List<Notice> notices = new ArrayList<>(
        new SuppliedScores(data, cells, used(data, outside.trimmed()), outside.scores()).check());
    List<Integer> trimmed = outside.trimmed() != null ? outside.trimmed()
        : rowsToTrim(data, columns, options, outside, progress);
    boolean[] used = used(data, trimmed);
    new SuppliedScores(data, cells, used, outside.scores()).requirePositive();
    Layout layout =
        layout(data, trimmed.isEmpty() ? cells : Cells.of(data, options, used), used, options, !trimmed.isEmpty());
    Targets.checkColumns(data, layout, columns);
    Learning.Learned learned = Learning.run(data, layout, columns, options, outside, split, progress);
    WorkingModels models = models(learned, layout, used, options);
    notices.addAll(reached.notices());
    notices.addAll(learned.notices());
    notices.addAll(Targets.notices(layout, columns, outside));
    // The times that are seen are no fair sample, so they cannot show that predictions are wrong.
    boolean ofOneMean = cells.points().kind() == Points.Kind.MEAN && cells.setCount() == 1;
    if (ofOneMean && data.treatedPredictions().isPresent()) {
      DoubleBuffer outcome = data.outcome();
      for (int row = 0; row < used.length; row++) {
        used[row] &= !Double.isNaN(outcome.get(row));
      }
      notices.addAll(new SuppliedPredictions(data, layout, used, options.family(), outside.predictions()).check());
    }
    return new Preparation(models, footprint, trimmed, notices, learned.models(), FollowUpCounts.of(data, layout),
        Supports.of(data, layout, options.family()), Imbalance.unmodelled(data, layout, learned.columns()));
  }

  /** The rows that trimming drops, for a learner outside the engine to be fitted again without them. */
  public static List<Integer> rowsToTrim(Data data, Options given, OutsideLearner outside, Progress progress) {
    return Omission.of(data, kept -> checkedRowsToTrim(kept, given, outside, progress)).result();
  }

  private static List<Integer> checkedRowsToTrim(Data data, Options given, OutsideLearner outside, Progress progress) {
    Options options = Combinations.settled(data, given);
    ModelColumns columns = Combinations.check(data, options);
    boolean[] used = used(data, null);
    new SuppliedScores(data, Cells.of(data, options, used), used, outside.scores()).check();
    return rowsToTrim(data, columns, options, outside, progress);
  }

  private static List<Integer> rowsToTrim(Data data, ModelColumns columns, Options options, OutsideLearner outside,
      Progress progress) {
    if (options.trimLower() == 0 && options.trimUpper() == 1) {
      return List.of();
    }
    boolean[] used = used(data, null);
    ModelColumns scoresOnly = ModelColumns.ofScores(columns.propensity(), null);
    Layout layout = layout(data, Cells.of(data, options, used), used, options, false);
    Learning.Learned learned = Learning.run(data, layout, scoresOnly, options, outside, 0, progress);
    return trim(models(learned, layout, used, options), used);
  }

  /**
   * What a learner outside the engine needs.
   *
   * @param folds by split: each row's, from 0
   * @param targets by set: each row's outcome, and its weight in learning that; 0 for a row that is not seen
   * @param families those of the targets
   */
  public record CrossFitting(List<int[]> folds, List<double[][]> targets, List<Family> families) {}

  public static CrossFitting crossFitting(Data data, Options given, OutsideLearner outside) {
    return Omission.of(data, kept -> checkedCrossFitting(kept, given, outside)).result();
  }

  private static CrossFitting checkedCrossFitting(Data data, Options given, OutsideLearner outside) {
    Options options = Combinations.settled(data, given);
    Combinations.checkArms(data, options);
    Combinations.checkSampling(data, options.toBuilder().learner(Learner.BOOSTING).build());
    boolean trimmed = outside.trimmed() != null && !outside.trimmed().isEmpty();
    boolean[] used = used(data, outside.trimmed());
    Predictands wanted = Predictands.of(data, layout(data, Cells.of(data, options, used), used, options, trimmed));
    Layout layout = wanted.layout();
    Problems problems = new Problems(wanted.data(), layout, options);
    return new CrossFitting(
        IntStream.range(0, options.repeats()).mapToObj(split -> Folds.of(layout, options, split)).toList(),
        problems.targets(options.dropout().orElse(null)),
        IntStream.range(0, layout.cells().setCount()).mapToObj(problems::family).toList());
  }

  /** The study's rows that have weight, less any that were {@code trimmed}. */
  static boolean[] used(Data data, List<Integer> trimmed) {
    boolean[] used = new boolean[data.rows()];
    RowWeights rows = new RowWeights(data);
    for (int row = 0; row < used.length; row++) {
      used[row] = rows.hasWeight(row) && !data.isTarget(row);
    }
    if (trimmed != null) {
      trimmed.forEach(row -> used[row] = false);
    }
    return used;
  }

  private static Layout layout(Data data, Cells cells, boolean[] used, Options options, boolean trimmed) {
    Layout layout = new Layout(data, cells, used);
    Screening screening = new Screening(data, used, options);
    screening.markUnfollowed(layout, new Absences(cells));
    screening.checkCells(layout, trimmed);
    screening.checkOutcomes(cells);
    Targets.checkRows(data, layout);
    return layout;
  }

  private static WorkingModels models(Learning.Learned learned, Layout layout, boolean[] used, Options options) {
    Table table = new Table(learned.data(), layout, learned.columns(), options.family(), options.threads());
    WorkingModels models = Summaries.models(table, options);
    Screening screening = new Screening(learned.data(), used, options);
    screening.markUnfollowed(layout, models.absences());
    screening.checkModels(models);
    return models;
  }

  /** A row goes if any model scores it outside the range, so the models' order changes nothing. */
  private static List<Integer> trim(WorkingModels models, boolean[] used) {
    models.fit();
    Sample sample = models.sample();
    List<Integer> trimmed = new ArrayList<>();
    List<Predictor> chances = new ArrayList<>();
    for (int arm : models.cells().scoredArms()) {
      chances.addAll(models.chances(arm));
    }
    for (Predictor model : chances) {
      for (int index = 0; index < sample.tileCount(); index++) {
        double[] scores = model.values(sample.tile(index));
        int[] rows = sample.layout().rows(index);
        for (int i = 0; i < rows.length; i++) {
          if (used[rows[i]] && (scores[i] < models.options().trimLower() || scores[i] > models.options().trimUpper())) {
            used[rows[i]] = false;
            trimmed.add(rows[i]);
          }
        }
      }
    }
    Collections.sort(trimmed);
    return trimmed;
  }
}
