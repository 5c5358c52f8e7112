package org.pelate;

import java.util.Arrays;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.analysis.Findings;
import org.pelate.internal.analysis.Plan;
import org.pelate.internal.analysis.UnusedOptions;
import org.pelate.internal.guard.Require;
import org.pelate.internal.job.Task;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.spec.Data;
import org.pelate.spec.Job;
import org.pelate.spec.Options;

/**
 * Estimates treatment effects. All methods are safe to call from several threads at once.
 *
 * <pre>{@code
 * Result result = Pelate.estimate(outcome, treatment, covariates);
 * result.interval();
 * result.notices();
 * }</pre>
 *
 * <p>For names, weights, arms and every other choice, give a {@link Data} and its {@link Options}.
 */
public final class Pelate {
  private Pelate() {}

  /**
   * Estimates the average treatment effect with the default {@link Options}. Messages call the covariates x1, x2 and so
   * on.
   *
   * @param treatment 1 for a treated row and 0 for a control
   * @param covariates an array for each row, without an intercept
   */
  public static Result estimate(double[] outcome, int[] treatment, double[][] covariates) {
    Data.Builder data = Data.builder(outcome, treatment);
    Require.that(Require.present(covariates, "covariates").length == outcome.length, "covariates",
        covariates.length + " arrays", "one array for each of the " + outcome.length + " rows");
    int columns = covariates.length == 0 ? 0 : Require.present(covariates[0], "covariates[0]").length;
    for (int row = 0; row < covariates.length; row++) {
      if (covariates[row] == null || covariates[row].length != columns) {
        throw new PelateException(Code.DATA, "`covariates[" + row + "]` must have " + columns + " values, as the first "
            + "row has.");
      }
    }
    for (int j = 0; j < columns; j++) {
      int column = j;
      data.covariate("x" + (j + 1), Arrays.stream(covariates).mapToDouble(row -> row[column]).toArray());
    }
    return estimate(data.build(), Options.builder().build());
  }

  /**
   * The same for a flat matrix.
   *
   * @param columnMajor all rows of the first covariate, then all of the second, and so on, as R and Fortran keep them
   */
  public static Result estimate(double[] outcome, int[] treatment, double[] columnMajor) {
    Data.Builder data = Data.builder(outcome, treatment);
    int rows = outcome.length;
    Require.that(Require.present(columnMajor, "columnMajor").length % Math.max(1, rows) == 0, "columnMajor",
        columnMajor.length + " values long", "a multiple of the " + rows + " rows");
    for (int j = 0; rows > 0 && j < columnMajor.length / rows; j++) {
      data.covariate("x" + (j + 1), Arrays.copyOfRange(columnMajor, j * rows, (j + 1) * rows));
    }
    return estimate(data.build(), Options.builder().build());
  }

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
    return new Task<>(progress -> {
      Findings findings = new Plan(data, options, OutsideLearner.NONE, true, progress).findings(null);
      return new Result(findings.with(UnusedOptions.of(data, options)));
    });
  }
}
