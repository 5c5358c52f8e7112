package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.pelate.internal.check.Require;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Table;
import org.pelate.internal.model.Predictor;
import org.pelate.internal.model.WorkingModels;
import org.pelate.spec.Data;
import org.pelate.spec.Options;

/**
 * Checked data in the engine's form, with working models that are ready to fit. It keeps no reference to the caller's
 * data, so that their memory is free during inference.
 *
 * @param trimmedRows the indices of the rows that trimming dropped
 */
public record Preparation(WorkingModels models, List<Integer> trimmedRows) {
  public static Preparation of(Data data, Options options) {
    ModelColumns columns = Combinations.check(Require.present(data, "data"), Require.present(options, "options"));
    Footprint.of(data.rows(), data.covariateNames().size(), columns, options).require();
    boolean[] used = new boolean[data.rows()];
    DoubleBuffer weights = data.weights().orElse(null);
    for (int row = 0; row < used.length; row++) {
      used[row] = weights == null || weights.get(row) > 0;
    }
    List<Integer> trimmed = List.of();
    if (options.trimLower() > 0 || options.trimUpper() < 1) {
      ModelColumns scoresOnly = new ModelColumns(columns.propensity(), List.of(), List.of());
      trimmed = trim(models(data, used, scoresOnly, options, false), used);
    }
    return new Preparation(models(data, used, columns, options, !trimmed.isEmpty()), trimmed);
  }

  private static WorkingModels models(Data data, boolean[] used, ModelColumns columns, Options options,
      boolean trimmed) {
    Layout layout = new Layout(data, used);
    Screening screening = new Screening(data, used, options);
    screening.checkArms(layout, trimmed);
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
    for (Predictor model : models.propensity()) {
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
