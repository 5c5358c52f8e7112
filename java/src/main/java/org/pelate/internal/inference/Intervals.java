package org.pelate.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.error.Limits;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Points;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.internal.likelihood.JointLikelihood;
import org.pelate.internal.likelihood.Statistic;
import org.pelate.internal.numeric.Cholesky;
import org.pelate.internal.numeric.LargestDeviate;
import org.pelate.internal.numeric.Student;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.ArmMean;
import org.pelate.report.EffectTest;
import org.pelate.report.Interval;
import org.pelate.report.JointTest;
import org.pelate.report.Term;
import org.pelate.spec.Contrast;
import org.pelate.spec.Effect;

/** Intervals and tests from the estimates, for means, terms and any other contrasts. Each thread makes its own. */
public final class Intervals {
  /** A contrast is a combination of others when they leave less than this share of its variance. */
  private static final double DEPENDENT = 1e-9;
  private static final int MOST_DIRECTIONS = 100_000;
  /** Enough for a band's level to be within about 0.1 points. */
  private static final int DIRECTIONS_OF_BAND = 4000;

  private final Estimates estimates;
  private final Cells cells;
  private final Student student;
  private JointLikelihood likelihood;

  public Intervals(Estimates estimates) {
    this.estimates = estimates;
    cells = estimates.cells();
    student = new Student(estimates.degrees());
  }

  public Pivot term(int term) {
    return contrast(cells.coefficients(term));
  }

  public ArmMean mean(int cell, double level) {
    double value = estimates.means()[cell];
    double error = estimates.meanErrors()[cell];
    double z = student.criticalValue(Require.level(level));
    if (!estimates.quantiles().isEmpty()) {
      return new ArmMean(value, error, estimates.quantiles().get(cell).around(value, z));
    }
    boolean hasLikelihood = estimates.ratio() != null && !Double.isNaN(value);
    Pivot pivot = Pivot.scaled(value, error, student, hasLikelihood ? likelihood().mean(cell) : null);
    // The cells of a basis are coefficients, which the outcome's range does not bound.
    Support support = cells.points().hasBasis() ? Support.ANY : estimates.support(cell);
    Interval limits = pivot.isWald() ? wald(value, error, z, support) : support.cut(pivot.interval(level));
    return new ArmMean(support.holds(value) ? support.inside(value) : value, error, limits);
  }

  /** The interval of a cell's value that has no likelihood. */
  Interval wald(double value, double standardError, double z, Support support) {
    return support.hasFewEvents() ? support.withFewEvents(value, standardError, z)
        : support.cut(inRange(value, standardError, z));
  }

  /** Wald's interval of a cell's value, made on a scale that keeps a probability or a rate in its range. */
  private Interval inRange(double value, double standardError, double z) {
    Points points = cells.points();
    boolean positive = points.kind() == Points.Kind.RATE || points.kind() == Points.Kind.HAZARD;
    boolean probability = points.ofProbabilities() && !points.hasBasis();
    EffectScale scale = new EffectScale(probability ? Effect.ODDS_RATIO
        : positive ? Effect.RATIO : Effect.DIFFERENCE);
    if (!scale.admits(value, probability ? 1e-12 : 0)) {
      Interval plain = new Interval(value - z * standardError, value + z * standardError);
      return points.kind() != Points.Kind.CURVE ? plain
          : new Interval(Math.max(0, plain.lower()), Math.min(1, plain.upper()));
    }
    double reach = z * (standardError / scale.meanSlope(value));
    return new Interval(scale.inverse(scale.link(value) - reach), scale.inverse(scale.link(value) + reach));
  }

  /** The law of the largest |z| among those of the contrasts that vary; null if fewer than two do. */
  private LargestDeviate largest(double[][] rows, int mostDirections) {
    double[][] varying = Arrays.stream(rows).filter(this::varies).toArray(double[][]::new);
    return varying.length > 1 ? new LargestDeviate(correlation(varying).root(), student, mostDirections) : null;
  }

  /** The same for the many points of a curve. */
  LargestDeviate largestOfBand(double[][] rows) {
    return largest(rows, DIRECTIONS_OF_BAND);
  }

  /** A multiple of a term keeps that term's own calibration. Any other contrast is scaled by its variance. */
  public Pivot contrast(double[] coefficients) {
    int term = estimates.ratio() == null || !varies(coefficients) ? Cells.NONE : termAlong(coefficients);
    return term == Cells.NONE ? scaled(coefficients)
        : new Pivot(estimates.estimate(coefficients), standardError(coefficients), student, statistic(coefficients),
            estimates.ratio().scales()[term], estimates.ratio().bootstrap()[term]).boundedBy(range(coefficients));
  }

  /** The values that a contrast can have, as a difference of risks lies between -1 and 1. */
  private Support range(double[] coefficients) {
    if (estimates.effect() != Effect.DIFFERENCE || cells.points().hasBasis()) {
      return Support.ANY;
    }
    double lowest = 0;
    double highest = 0;
    for (int cell = 0; cell < coefficients.length; cell++) {
      double coefficient = coefficients[cell];
      Support support = estimates.support(cell);
      if (coefficient != 0) {
        lowest += coefficient * (coefficient > 0 ? support.lowest() : support.highest());
        highest += coefficient * (coefficient > 0 ? support.highest() : support.lowest());
      }
    }
    return Support.between(lowest, highest);
  }

  /** If {@code simultaneous}, the cut-off and the p-values are those of the largest |z| among the contrasts. */
  public List<Term> estimate(List<Contrast> contrasts, double level, boolean simultaneous) {
    double[][] rows = coefficients(contrasts);
    Require.level(level);
    LargestDeviate largest = simultaneous ? largest(rows, MOST_DIRECTIONS) : null;
    double z = largest == null ? Double.NaN : largest.criticalValue(level);
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < rows.length; k++) {
      boolean alone = largest == null || !(varies(rows[k]) || isAtHeap(rows[k]));
      Pivot pivot = alone ? contrast(rows[k]) : scaled(rows[k]);
      EffectTest test = pivot.test(0);
      terms.add(new Term(contrasts.get(k).name(), pivot.estimate(), pivot.standardError(),
          alone ? pivot.interval(level) : pivot.within(z),
          alone ? test.pValue() : largest.tail(Math.sqrt(test.statistic() / test.scale())), pivot.isWald()));
    }
    return List.copyOf(terms);
  }

  /**
   * Wald's test that the contrasts have these values. Those that follow from others, or have no variance, add no degree
   * of freedom. A covariance from few clusters is far from known under any inference, so they bound its degrees.
   *
   * @param clusters their number, or 0
   */
  public JointTest jointTest(List<Contrast> contrasts, double[] values, int clusters) {
    double[][] all = coefficients(contrasts);
    int[] tested = IntStream.range(0, all.length).filter(k -> varies(all[k])).toArray();
    double[][] rows = Arrays.stream(tested).mapToObj(k -> all[k]).toArray(double[][]::new);
    if (rows.length == 0) {
      return new JointTest(Double.NaN, 0, estimates.degrees(), Double.NaN);
    }
    double[] z = new double[rows.length];
    double[] hypothesis = new double[rows.length];
    for (int k = 0; k < z.length; k++) {
      hypothesis[k] = values[tested[k]] / standardError(rows[k]);
      z[k] = estimates.estimate(rows[k]) / standardError(rows[k]) - hypothesis[k];
    }
    Cholesky factor = correlation(rows);
    double[][] dependences = factor.nullSpace();
    int rank = rows.length - dependences.length;
    double degrees = clusters > 0 ? Math.min(estimates.degrees(), clusters - 1) : estimates.degrees();
    requireTestable(rows, rank, degrees);
    for (double[] dependence : dependences) {
      double size = Math.sqrt(Vectors.dot(hypothesis, hypothesis, z.length));
      Require.that(Math.abs(Vectors.dot(dependence, hypothesis, z.length)) <= 1e-6 * size, "null",
          Arrays.toString(values), "values that these contrasts can have at once, as some follow from the others");
    }
    double[] solved = z.clone();
    factor.solve(solved);
    return referred(Vectors.dot(z, solved, z.length), rank, degrees);
  }

  /** With d degrees of freedom and q contrasts, W (d - q + 1) / (d q) is F(q, d - q + 1), as Hotelling's T^2 is. */
  private static JointTest referred(double wald, int count, double degrees) {
    if (Double.isInfinite(degrees)) {
      return new JointTest(wald, count, degrees, new Student(degrees).squaresTail(wald, count));
    }
    double left = degrees - count + 1;
    double f = wald * left / (degrees * count);
    return new JointTest(f, count, left, new Student(left).squaresTail(f * count, count));
  }

  /** On a curve, times with no event between them repeat each other, and rank is lost for that reason too. */
  private void requireTestable(double[][] rows, int rank, double degrees) {
    int wanted = rankOf(rows);
    boolean repeats = cells.pointCount() > 1 && rank < degrees;
    if (rank > degrees || (rank < wanted && !repeats)) {
      throw new PelateException(Code.UNSUPPORTED, "There are too few clusters or replicates to test " + wanted
          + " contrasts at once: their covariance has "
          + (wanted > degrees ? Names.number(degrees) + " degrees of freedom" : "rank " + rank) + ". Test fewer.");
    }
  }

  /** The contrasts as the rows of a matrix, once they are checked. */
  public double[][] coefficients(List<Contrast> contrasts) {
    Require.that(!Require.present(contrasts, "contrasts").isEmpty(), "contrasts", "empty", "at least one");
    Require.atMost(contrasts.size(), Limits.CELLS * Limits.ARMS / 2, "contrasts");
    double[][] rows = new double[contrasts.size()][cells.count()];
    for (int k = 0; k < rows.length; k++) {
      List<Double> given = Require.present(contrasts.get(k), "contrasts").coefficients();
      Require.that(given.size() == cells.count(), "contrasts", given.size() + " coefficients long",
          cells.count() + " long, with one for each cell");
      for (int cell = 0; cell < given.size(); cell++) {
        rows[k][cell] = given.get(cell);
      }
    }
    // Of several contrasts, one without variance does not cost the rest. Nor is one without an estimate an error.
    if (Arrays.stream(rows).allMatch(row -> standardError(row) == 0 && !isAtHeap(row))) {
      throw new PelateException(Code.OUTCOME, "The contrast \"" + contrasts.get(0).name() + "\" has no "
          + "variance, as the outcome is constant in its cells. Leave it out.");
    }
    return rows;
  }

  private boolean varies(double[] coefficients) {
    return standardError(coefficients) > 0;
  }

  private Pivot scaled(double[] coefficients) {
    double estimate = estimates.estimate(coefficients);
    if (isAtHeap(coefficients) && !Double.isNaN(estimate)) {
      return Pivot.inverting(estimate, standardError(coefficients), student,
          new RecoveredLimits(estimates, coefficients));
    }
    boolean wald = estimates.ratio() == null || spansPoints(coefficients) || !varies(coefficients);
    return Pivot.scaled(estimate, standardError(coefficients), student, wald ? null : statistic(coefficients))
        .boundedBy(range(coefficients));
  }

  /** Whether it compares quantiles of different rows, of which one lies in a heap. */
  private boolean isAtHeap(double[] coefficients) {
    return IntStream.range(0, estimates.quantiles().size())
        .anyMatch(cell -> coefficients[cell] != 0 && estimates.quantiles().get(cell).isHeaped())
        && !spansPoints(coefficients);
  }

  /** Cells at different points share rows, so their likelihoods do not add up. */
  private boolean spansPoints(double[] coefficients) {
    return cells.pointCount() > 1 && IntStream.range(0, coefficients.length).filter(cell -> coefficients[cell] != 0)
        .map(cells::point).distinct().count() > 1;
  }

  double standardError(double[] coefficients) {
    return Double.isNaN(estimates.estimate(coefficients)) ? Double.NaN
        : Math.sqrt(estimates.covarianceOf(new double[][] {coefficients})[0][0]);
  }

  private Statistic statistic(double[] coefficients) {
    return likelihood().contrast(coefficients, new EffectScale(estimates.effect()));
  }

  private JointLikelihood likelihood() {
    if (likelihood == null) {
      Estimates.Ratio ratio = estimates.ratio();
      likelihood = JointLikelihood.of(ratio.cells(), ratio.shares(), ratio.rows(), ratio.convergence());
    }
    return likelihood;
  }

  private int termAlong(double[] coefficients) {
    int involved = 0;
    for (double coefficient : coefficients) {
      involved += coefficient == 0 ? 0 : 1;
    }
    for (int term = 0; involved == 2 && term < cells.termCount(); term++) {
      int cell = cells.cellOf(term);
      if (coefficients[cell] != 0 && coefficients[cell] == -coefficients[cells.referenceOf(cell)]) {
        return term;
      }
    }
    return Cells.NONE;
  }

  private Cholesky correlation(double[][] rows) {
    return standardised(estimates.covarianceOf(rows));
  }

  private static int rankOf(double[][] rows) {
    double[][] products = new double[rows.length][rows.length];
    for (int j = 0; j < rows.length; j++) {
      for (int k = 0; k <= j; k++) {
        products[j][k] = Vectors.dot(rows[j], rows[k], rows[j].length);
      }
    }
    return rows.length - standardised(products).nullSpace().length;
  }

  /** Factors a lower triangle after scaling it to a diagonal of ones. */
  private static Cholesky standardised(double[][] products) {
    double[][] lower = new double[products.length][products.length];
    for (int j = 0; j < lower.length; j++) {
      for (int k = 0; k <= j; k++) {
        lower[j][k] = j == k ? 1 : products[j][k] / (Math.sqrt(products[j][j]) * Math.sqrt(products[k][k]));
      }
    }
    Cholesky factor = new Cholesky(lower.length);
    factor.factor(lower, lower.length, DEPENDENT);
    return factor;
  }
}
