package org.pelate;

import org.pelate.error.PelateException;
import org.pelate.internal.analysis.Analysis;
import org.pelate.internal.analysis.Preparation;
import org.pelate.internal.job.Task;
import org.pelate.spec.Data;
import org.pelate.spec.Job;
import org.pelate.spec.Options;

/**
 * Estimates treatment effects. All methods are safe to call from several threads at once.
 *
 * <pre>{@code
 * Data data = Data.builder(outcome, treatment).covariate("age", age).covariate("income", income).build();
 * Result result = Pelate.estimate(data, Options.builder().inference(Inference.BOOTSTRAP).seed(1).build());
 * result.interval();
 * result.notices();
 * }</pre>
 */
public final class Pelate {
  private Pelate() {}

  /**
   * Estimates the effect and waits for the result. Interrupting the calling thread cancels the work.
   *
   * @throws PelateException if the input is invalid or admits no estimate
   */
  public static Result estimate(Data data, Options options) {
    return start(data, options).result();
  }

  /** Starts the same work in the background. Errors surface from {@link Job#result()}. */
  public static Job<Result> start(Data data, Options options) {
    return new Task<>(progress ->
        new Result(new Analysis(Preparation.of(data, options, progress), progress).findings()));
  }
}
