package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.pelate.report.Term;
import org.pelate.spec.Estimand;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

/** Checks analytic influence values against central differences in the log weights. */
public final class Derivatives {
  private static final double STEP = 1e-3;

  private Derivatives() {}

  public static TestData weighted(TestData rows) {
    rows.weights = new Random(5).doubles(rows.y.length, 0.5, 2).toArray();
    return rows;
  }

  /** The method's sandwich for each kind of population that it can have. */
  public static List<Options> byEstimand(Method method, int arms) {
    List<Estimand> estimands =
        method == Method.MR ? List.of(Estimand.ATE) : List.of(Estimand.ATE, Estimand.ATT, Estimand.ATO);
    return estimands.stream().map(estimand -> {
      Options.Builder options = TestData.sandwich(method).estimand(estimand);
      return (estimand == Estimand.ATT && arms > 2 ? options.treated("2") : options).build();
    }).toList();
  }

  /** Moves all the weights at once along random directions, which tests every row's value. */
  public static void check(TestData rows, Options.Builder options) {
    Result result = rows.fit(options);
    double[] weights = rows.weights;
    int n = weights.length;
    for (int trial = 0; trial < 2; trial++) {
      double[] direction = new Random(trial).doubles(n, -1, 1).toArray();
      List<List<Term>> moved = DoubleStream.of(STEP, -STEP).mapToObj(step -> {
        rows.weights = IntStream.range(0, n).mapToDouble(i -> weights[i] * Math.exp(step * direction[i])).toArray();
        return rows.fit(options).terms();
      }).toList();
      for (int term = 0; term < moved.get(0).size(); term++) {
        if (Double.isNaN(result.terms().get(term).estimate())) {
          continue;
        }
        double[] influence = result.influence(term);
        double analytic = IntStream.range(0, n).mapToDouble(i -> influence[i] * direction[i]).sum();
        assertEquals((moved.get(0).get(term).estimate() - moved.get(1).get(term).estimate()) / (2 * STEP), analytic,
            1e-5 * Math.sqrt(result.covariance()[term][term]), result.toString());
      }
    }
    rows.weights = weights;
  }
}
