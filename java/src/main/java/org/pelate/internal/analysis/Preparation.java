package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.pelate.internal.check.Require;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Table;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.report.Notice;
import org.pelate.spec.Data;
import org.pelate.spec.Options;

/**
 * Checked data in the engine's form, with working models that are ready to fit. It keeps no reference to the caller's
 * data, so that their memory is free during inference.
 *
 * @param trimmedRows the indices of the rows that trimming dropped
 * @param notices about the supplied values
 */
public record Preparation(WorkingModels models, List<Integer> trimmedRows, List<Notice> notices) {
  public static Preparation of(Data data, Options options) {
    ModelColumns columns = Combinations.check(Require.present(data, "data"), Require.present(options, "options"));
    Cells cells = Cells.of(data, options);
    Footprint.of(data.rows(), data.covariateNames().size(), columns, cells, options).require();
    boolean[] used = new boolean[data.rows()];
    DoubleBuffer weights = data.weights().orElse(null);
    for (int row = 0; row < used.length; row++) {
      used[row] = weights == null || weights.get(row) > 0;
    }
    List<Notice> notices = new ArrayList<>(new SuppliedScores(data, cells, used).check());
    List<Integer> trimmed = List.of();
    if (options.trimLower() > 0 || options.trimUpper() < 1) {
      ModelColumns scoresOnly = new ModelColumns(columns.propensity(), List.of(), List.of());
      trimmed = trim(models(data, cells, used, scoresOnly, options, false), used);
    }
    new SuppliedScores(data, cells, used).requirePositive();
    WorkingModels models = models(data, cells, used, columns, options, !trimmed.isEmpty());
    notices.addAll(new SuppliedPredictions(data, cells, used, options.family()).check());
    return new Preparation(models, trimmed, notices);
  }

  private static WorkingModels models(Data data, Cells cells, boolean[] used, ModelColumns columns, Options options,
      boolean trimmed) {
    Layout layout = new Layout(data, cells, used);
    Screening screening = new Screening(data, used, options);
    screening.checkCells(layout, trimmed);
    screening.checkOutcome();
    WorkingModels models = new WorkingModels(new Table(data, layout, columns, options.family()), options);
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
