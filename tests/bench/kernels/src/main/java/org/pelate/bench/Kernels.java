package org.pelate.bench;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.pelate.internal.numeric.Elementary;
import org.pelate.internal.numeric.Gram;
import org.pelate.internal.numeric.Vectors;

/** Nanoseconds per row of each kernel, beside the plain loop that it replaces, on a tile of a typical resample. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Kernels.ROWS)
@Warmup(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class Kernels {
  static final int ROWS = 647;
  private static final int COLUMNS = 18;

  private final Random random = new Random(1);
  private final double[][] x = Stream.generate(this::column).limit(COLUMNS + 1).toArray(double[][]::new);
  private final double[] weights = column();
  private final double[] out = new double[ROWS];
  private final Gram gram = new Gram(COLUMNS, ROWS);

  @Benchmark
  public double[] exp() {
    Elementary.exp(x[0], ROWS, out);
    return out;
  }

  @Benchmark
  public double[] expPlain() {
    for (int i = 0; i < ROWS; i++) {
      out[i] = Math.exp(x[0][i]);
    }
    return out;
  }

  @Benchmark
  public double logSum() {
    return Elementary.weightedLogRatio(weights, x[0], x[1], ROWS, out);
  }

  @Benchmark
  public double logSumPlain() {
    double sum = 0;
    for (int i = 0; i < ROWS; i++) {
      sum += weights[i] * Math.log(x[0][i] / x[1][i]);
    }
    return sum;
  }

  @Benchmark
  public Gram gram() {
    gram.clear();
    gram.add(weights, x, 0, COLUMNS, ROWS);
    return gram;
  }

  @Benchmark
  public Gram gramPlain() {
    for (int j = 0; j <= COLUMNS; j++) {
      Vectors.multiply(weights, x[j], ROWS, out);
      for (int k = 0; k <= j; k++) {
        gram.lower()[j][k] = Vectors.dot(out, x[k], ROWS);
      }
    }
    return gram;
  }

  private double[] column() {
    return random.doubles(ROWS, 0.7, 1.4).toArray();
  }
}
