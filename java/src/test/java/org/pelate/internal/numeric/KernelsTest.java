package org.pelate.internal.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.linear.DiagonalMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The hand-written kernels against the JDK and Commons Math. */
class KernelsTest {
  private static final int N = 777;

  private final Random random = new Random(1);
  private final double[] out = new double[N];

  @Test
  void exp() {
    double[] x = random.doubles(N, -Elementary.EXP_BOUND, Elementary.EXP_BOUND).toArray();
    Elementary.exp(x, N, out);
    for (int i = 0; i < N; i++) {
      assertEquals(1, out[i] / StrictMath.exp(x[i]), 1e-13);
    }
  }

  @Test
  void logisticHoldsItsArgumentToTheBound() {
    double[] x = DoubleStream.concat(DoubleStream.of(-1e12, 1e12), random.doubles(N - 2, -60, 60)).toArray();
    Elementary.logistic(x, N, out);
    for (int i = 0; i < N; i++) {
      double held = Math.max(-Elementary.EXP_BOUND, Math.min(Elementary.EXP_BOUND, x[i]));
      assertEquals(1, out[i] * (1 + StrictMath.exp(-held)), 1e-13);
    }
  }

  @Test
  void log() {
    for (double logarithm : random.doubles(N, -6, 6).toArray()) {
      double[] x = {Math.exp(logarithm)};
      double[] bottom = {random.nextDouble()};
      double[] top = {x[0] * bottom[0]};
      assertEquals(StrictMath.log(x[0]), Elementary.weightedLogRatio(new double[] {1}, top, bottom, 1, out), 1e-14);
    }
  }

  @Test
  void normalDistribution() {
    double[] x = random.doubles(N, -Normal.BOUND, Normal.BOUND).toArray();
    Normal.distribution(x, N, out);
    for (int i = 0; i < N; i++) {
      assertEquals(1, out[i] / new NormalDistribution().cumulativeProbability(x[i]), 1e-12);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 13})
  void matrixProducts(int count) {
    double[][] x = Stream.generate(() -> random.doubles(N, -1, 1).toArray()).limit(count + 2).toArray(double[][]::new);
    double[] w = random.doubles(N).toArray();
    RealMatrix matrix = MatrixUtils.createRealMatrix(N, count + 1).scalarAdd(1);
    IntStream.range(0, count).forEach(j -> matrix.setColumn(j + 1, x[j + 1]));

    double[] beta = random.doubles(count + 1).toArray();
    Vectors.linear(x, 1, count, beta, N, out);
    assertArrayEquals(matrix.operate(beta), out, 1e-13);
    double[] products = new double[count + 1];
    Vectors.addProducts(w, x, 1, count, N, products);
    assertArrayEquals(matrix.preMultiply(w), products, 1e-11);
    double[] inLanes = new double[count + 1];
    new Products(N).add(w, x, 1, count, N, inLanes);
    assertArrayEquals(matrix.preMultiply(w), inLanes, 1e-11);

    Gram gram = new Gram(count, N);
    gram.add(w, x, 1, count, N);
    RealMatrix expected = new DiagonalMatrix(w).multiply(matrix).transpose().multiply(matrix);
    for (int j = 0; j <= count; j++) {
      int row = j;
      assertArrayEquals(expected.getRow(j),
          IntStream.rangeClosed(0, count).mapToDouble(k -> gram.get(row, k)).toArray(), 1e-11);
    }
  }

  /** Whole numbers add up exactly. One object takes the lengths in random order, so a stale partial sum would show. */
  @Test
  void crossProductsOfEveryLength() {
    int count = 5;
    double[][] x = Stream.generate(() -> random.ints(Vectors.TILE, -9, 10).asDoubleStream().toArray()).limit(count + 1)
        .toArray(double[][]::new);
    double[] w = x[count];
    List<Integer> lengths = new ArrayList<>(IntStream.rangeClosed(0, Vectors.TILE).boxed().toList());
    Collections.shuffle(lengths, random);
    Gram gram = new Gram(count, Vectors.TILE);
    for (int n : lengths) {
      gram.clear();
      gram.add(w, x, 0, count, n);
      for (int j = 0; j <= count; j++) {
        for (int k = 0; k <= j; k++) {
          double[] a = Vectors.column(x, 0, count, j);
          double[] b = Vectors.column(x, 0, count, k);
          double expected = IntStream.range(0, n).mapToDouble(i -> w[i] * a[i] * b[i]).sum();
          assertEquals(expected, gram.get(j, k), 0, n + " rows");
        }
      }
    }
  }

  @Test
  void choleskyFindsRankSolutionsAndNullSpace() {
    RealMatrix root = MatrixUtils.createRealMatrix(
        Stream.generate(() -> random.doubles(7, -1, 1).toArray()).limit(4).toArray(double[][]::new));
    RealMatrix matrix = root.transpose().multiply(root);
    Cholesky cholesky = new Cholesky(7);
    assertEquals(4, cholesky.factor(matrix.getData(), 7, 1e-12));
    double[] b = matrix.operate(random.doubles(7).toArray());
    double[] solution = b.clone();
    cholesky.solve(solution);
    assertArrayEquals(b, matrix.operate(solution), 1e-12);
    assertEquals(3, new SingularValueDecomposition(MatrixUtils.createRealMatrix(cholesky.nullSpace())).getRank());
    for (double[] vector : cholesky.nullSpace()) {
      assertArrayEquals(new double[7], matrix.operate(vector), 1e-12);
    }
    double form = Arrays.stream(cholesky.inverseRoot()).mapToDouble(r -> Math.pow(Vectors.dot(r, b, 7), 2)).sum();
    assertEquals(Vectors.dot(b, solution, 7), form, 1e-10);
  }

  @Test
  void randomStreamIsSplitMixAndUniform() {
    SplittableRandom reference = new SplittableRandom(RandomStream.derive(5, 9));
    RandomStream stream = new RandomStream(5, 9);
    assertEquals(reference.nextLong(), stream.nextLong());
    assertEquals(reference.nextLong(), stream.nextLong());
    long[] counts = new long[37];
    for (int task = 0; task < 37_000; task++) {
      counts[new RandomStream(5, task).nextInt(37)]++;
    }
    assertTrue(new ChiSquareTest().chiSquareTest(DoubleStream.generate(() -> 1).limit(37).toArray(), counts) > 0.001);
  }
}
