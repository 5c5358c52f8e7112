package org.pelate.spec;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.pelate.error.Limits;
import org.pelate.internal.guard.Columns;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;

/**
 * How the rows were sampled, beyond their weights and clusters: in strata, with replicate weights, by a design with
 * its own variance formula, or as counts. Immutable.
 * The accessors return read-only views, which are empty where they do not apply.
 */
public final class Sampling {
  /** The rows, or their clusters, are independent draws. */
  public static final Sampling SIMPLE = new Sampling();

  private int[] strata = new int[0];
  private double[] unitCounts = new double[0];
  private double[] fractions = new double[0];
  private double[] replicateWeights = new double[0];
  private double[] scales = new double[0];
  private boolean aroundEstimate;
  private int degrees;
  private double[] frequencies = new double[0];
  private UnaryOperator<double[][]> totalsCovariance;

  private Sampling() {}

  /**
   * A stratified sample, whose primary units are the data's clusters, or else its rows.
   *
   * @param strata each row's stratum, from 0
   * @param unitCounts the units drawn in each stratum, including those that have no row in these data
   * @param fractions the share of each stratum's units that were drawn; 0 for sampling with replacement
   */
  public static Sampling stratified(int[] strata, int[] unitCounts, double[] fractions) {
    Sampling sampling = new Sampling();
    int count = Require.present(unitCounts, "unitCounts").length;
    Require.that(Require.present(fractions, "fractions").length == count, "fractions", fractions.length + " long",
        count + " long, with one for each stratum");
    sampling.strata = new Columns(Require.present(strata, "strata").length).positions(strata, count, "strata");
    sampling.unitCounts = Arrays.stream(unitCounts).asDoubleStream().toArray();
    sampling.fractions = new Columns(count).within(fractions, 0, 1, "fractions", "They must lie from 0 to 1.");
    return sampling;
  }

  /**
   * A design given by replicate weights. The variance is the sum over the replicates of scale times squared deviation.
   *
   * @param weights the first replicate's weight for every row, then the second's, and so on; in the weights' units
   * @param scales one for each replicate
   * @param aroundEstimate whether deviations are from the estimate, and not from the replicates' mean
   * @param degrees the design's degrees of freedom; {@link Integer#MAX_VALUE} for the normal distribution
   */
  public static Sampling replicated(double[] weights, double[] scales, boolean aroundEstimate, int degrees) {
    Sampling sampling = new Sampling();
    sampling.replicateWeights = nonNegative(weights, "replicate weights");
    sampling.scales = nonNegative(scales, "scales");
    Require.count(scales.length, 2, Limits.REPLICATES, "the number of replicates");
    sampling.aroundEstimate = aroundEstimate;
    sampling.degrees = Require.count(degrees, 1, Integer.MAX_VALUE, "degrees");
    return sampling;
  }

  /**
   * Any other design, by its own variance formula. Nothing is refitted, so the inference is {@link Inference#SANDWICH}.
   * The data's clusters, if any, only keep their rows together in the folds of a learner.
   *
   * @param totalsCovariance gets an array of influence values for each cell, with one for each row of the data, already
   *     multiplied by its sampling weight. It returns the covariance matrix of their totals under the design. It is
   *     called on the engine's thread, once for each split into folds
   * @param degrees the design's degrees of freedom; {@link Integer#MAX_VALUE} for the normal distribution
   */
  public static Sampling linearised(UnaryOperator<double[][]> totalsCovariance, int degrees) {
    Sampling sampling = new Sampling();
    sampling.totalsCovariance = Require.present(totalsCovariance, "totalsCovariance");
    sampling.degrees = Require.count(degrees, 1, Integer.MAX_VALUE, "degrees");
    return sampling;
  }

  /** Each row stands for a whole number of identical ones, and results are those of the rows so repeated. */
  public static Sampling counted(int[] frequencies) {
    Sampling sampling = new Sampling();
    sampling.frequencies = nonNegative(
        Arrays.stream(Require.present(frequencies, "frequency")).asDoubleStream().toArray(), "frequency");
    Require.atMost(Arrays.stream(frequencies).asLongStream().sum(), Integer.MAX_VALUE,
        Spelling.of("the total of `frequency`"));
    return sampling;
  }

  /** Returns each row's stratum. */
  public IntBuffer strata() {
    return IntBuffer.wrap(strata).asReadOnlyBuffer();
  }

  /** Returns the units drawn in each stratum. */
  public DoubleBuffer unitCounts() {
    return view(unitCounts);
  }

  /** Returns each stratum's sampling fraction. */
  public DoubleBuffer fractions() {
    return view(fractions);
  }

  /** Returns the replicate weights, one replicate after another. */
  public DoubleBuffer replicateWeights() {
    return view(replicateWeights);
  }

  /** Returns each replicate's scale. */
  public DoubleBuffer scales() {
    return view(scales);
  }

  /** Returns whether the replicates' deviations are from the estimate. */
  public boolean aroundEstimate() {
    return aroundEstimate;
  }

  /** Returns the variance formula of a {@link #linearised} design. */
  public Optional<UnaryOperator<double[][]>> totalsCovariance() {
    return Optional.ofNullable(totalsCovariance);
  }

  /** Returns the degrees of freedom of replicate weights or of a linearised design; otherwise 0. */
  public int degrees() {
    return degrees;
  }

  /** Returns each row's count. */
  public DoubleBuffer frequencies() {
    return view(frequencies);
  }

  private static double[] nonNegative(double[] values, String name) {
    return new Columns(Require.present(values, name).length).within(values, 0, Double.POSITIVE_INFINITY, name,
        "They cannot be negative.");
  }

  private static DoubleBuffer view(double[] values) {
    return DoubleBuffer.wrap(values).asReadOnlyBuffer();
  }
}
