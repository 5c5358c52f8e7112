package org.pelate.study;

import java.nio.file.Path;
import java.util.List;
import org.pelate.error.Limits;
import org.pelate.internal.guard.Require;
import org.pelate.internal.job.Task;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.internal.study.Generator;
import org.pelate.internal.study.StudyRun;
import org.pelate.spec.Data;
import org.pelate.spec.Job;
import org.pelate.spec.Shares;
import org.pelate.study.plan.StudyPlan;
import org.pelate.study.plan.StudyPopulation;
import org.pelate.study.plan.StudyRow;

/** Draws from the paper's design, and runs studies on it. All methods are safe to call from several threads at once. */
public final class Study {
  private Study() {}

  /** Returns a sample of n rows, with covariates named x1, x2 and x3. */
  public static Data draw(int n, StudyPopulation population, long seed) {
    Require.count(n, 1, Limits.ROWS, "n");
    return new Generator(Require.present(population, "population")).draw(n, new RandomStream(seed, 0));
  }

  /** Starts a study. Its result has a row for each setting and procedure, and is the same on any number of threads. */
  public static Job<List<StudyRow>> start(StudyPlan plan, int threads) {
    return launch(plan, threads, null);
  }

  /**
   * Starts or resumes a study that saves its work every few seconds, atomically. A resumed study gives the same bits
   * as one that was never stopped. A file from another plan is refused and left as it is. One that release 0.1.0
   * began is finished as it would have been there, with {@link Shares#EQUAL}.
   */
  public static Job<List<StudyRow>> start(StudyPlan plan, int threads, Path checkpoint) {
    return launch(plan, threads, Require.present(checkpoint, "checkpoint"));
  }

  private static Job<List<StudyRow>> launch(StudyPlan plan, int threads, Path checkpoint) {
    Require.present(plan, "plan");
    Require.count(threads, 1, Limits.THREADS, "threads");
    return new Task<>(progress -> new StudyRun(plan, checkpoint, Shares.AUTO)
        .finish(new Workers(threads, progress)));
  }
}
