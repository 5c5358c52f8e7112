package org.pelate.bridge;

import org.pelate.internal.analysis.Plan;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Task;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.spec.Data;
import org.pelate.spec.Job;
import org.pelate.spec.Options;

/**
 * A small analysis whose result nobody reads. It runs once, in the background, when R first speaks to the engine, so
 * that the classes are loaded and the kernels are being compiled while R reads the user's formulas and data.
 */
final class Rehearsal {
  private static final int ROWS = 600;
  private static final int COLUMNS = 6;
  private static Job<Message> job;

  private Rehearsal() {}

  static synchronized void begin() {
    if (job == null && Runtime.getRuntime().availableProcessors() > 1) {
      job = new Task<>(Rehearsal::run);
    }
  }

  /** The real work needs the cores. */
  static synchronized void end() {
    if (job != null) {
      job.cancel();
    }
  }

  private static Message run(Progress progress) {
    RandomStream random = new RandomStream(0, 0);
    double[][] columns = new double[COLUMNS + 1][ROWS];
    int[] treatment = new int[ROWS];
    for (int row = 0; row < ROWS; row++) {
      treatment[row] = random.nextInt(2);
      for (double[] column : columns) {
        column[row] = random.nextUniform();
      }
    }
    Data.Builder data = Data.builder(columns[COLUMNS], treatment);
    for (int j = 0; j < COLUMNS; j++) {
      data.covariate("x" + j, columns[j]);
    }
    Options options = Options.builder().threads(1).exactJackknifeLimit(0).build();
    return FitReply.of(new Plan(data.build(), options, OutsideLearner.NONE, false, progress).findings(null));
  }
}
