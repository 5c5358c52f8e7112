package org.pelate.internal.boost;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Boosting;

/** One fold's model: it learns from the other folds' rows, and keeps margins for those and for its own. */
final class Fold {
  /** More rows than this make a tree no better, only slower. */
  private static final int MOST_DRAWN = 1 << 15;
  private static final int NEWTON_STEPS = 6;

  private final Problem problem;
  private final Boosting settings;
  private final RandomStream random;
  /** The rows to learn from, and then the fold's own. */
  private final int[] rows;
  private final int learning;
  private final double[][] margins;
  /** The fold's own rows, and their margins at each level of the varied factor. */
  private final int[] own;
  private final List<Bins> variants;
  private final double[][] variedMargins;
  private final double[] gains;
  private final int drawn;
  private final double[][] means;
  private double heldOutLoss;

  Fold(Problem problem, List<Bins> variants, Boosting settings, int[] folds, int fold, RandomStream random) {
    this.problem = problem;
    this.settings = settings;
    this.random = random;
    int[] found = new int[folds.length];
    int count = 0;
    for (int row = 0; row < folds.length; row++) {
      found[count] = row;
      count += folds[row] != fold && problem.weights()[row] > 0 ? 1 : 0;
    }
    learning = count;
    for (int row = 0; row < folds.length; row++) {
      if (folds[row] == fold) {
        found[count++] = row;
      }
    }
    rows = Arrays.copyOf(found, count);
    margins = new double[problem.outputs()][count];
    own = Arrays.copyOfRange(rows, learning, count);
    this.variants = variants;
    variedMargins = new double[variants.size()][];
    gains = new double[problem.bins().features().size()];
    drawn = (int) Math.min(MOST_DRAWN, Math.ceil(settings.subsample() * learning));
    means = new double[problem.outputs()][Math.max(drawn, Vectors.TILE)];
  }

  double heldOutLoss() {
    return heldOutLoss;
  }

  double[] gains() {
    return gains;
  }

  /** Sets the margins to the start. Least squares gives its direction, and Newton's method its level and size. */
  void start(Basis basis) {
    int[] sample = new int[Math.min(Start.MOST_ROWS, learning)];
    Arrays.setAll(sample, entry -> rows[drawPosition(entry, sample.length)]);
    Start[] starts = new Start[margins.length];
    double[][] directions = new double[margins.length][];
    // Each output's margin is level + size x direction.
    double[][] lines = new double[margins.length][];
    for (int output = 0; output < margins.length; output++) {
      starts[output] = new Start(problem, output, sample, basis, settings);
      double mean = starts[output].mean();
      starts[output].addGains(learning / (sample.length * variance(mean)), gains);
      directions[output] = starts[output].deviations(problem.bins(), rows);
      lines[output] = new double[] {problem.loss().link(mean), problem.loss() == Loss.SQUARED ? 1 : 0};
      Vectors.affine(directions[output], lines[output][1], lines[output][0], rows.length, margins[output]);
    }
    for (int step = 0; basis != null && problem.loss() != Loss.SQUARED && step < NEWTON_STEPS; step++) {
      for (int output = 0; output < margins.length; output++) {
        newtonStep(output, directions[output], variance(starts[output].mean()), lines[output]);
      }
    }
    for (int level = 0; level < variedMargins.length; level++) {
      variedMargins[level] = starts[0].deviations(variants.get(level), own);
      Vectors.affine(variedMargins[level], lines[0][1], lines[0][0], own.length, variedMargins[level]);
    }
    measure();
  }

  void grow(int trees) {
    // A leaf of a chance or a count needs half as many expected events as a leaf of a mean needs rows.
    double least = settings.leafSize() / (problem.loss() == Loss.SQUARED ? 1.0 : 2.0);
    Tree tree = new Tree(problem.bins(), settings.depth(), least, drawn);
    Bins.Draw draw = new Bins.Draw(new int[drawn], new double[drawn], new double[drawn]);
    double[] treeGains = new double[gains.length];
    for (int count = 0; count < trees && gains.length > 0; count++) {
      Cancellation.check();
      drawRows(draw.rows());
      for (int output = 0; output < margins.length; output++) {
        for (int entry = 0; entry < drawn; entry++) {
          int row = draw.rows()[entry];
          double mean = means[output][entry];
          draw.gradients()[entry] = problem.weights()[row] * (mean - problem.observed(row, output));
          draw.curvatures()[entry] = problem.weights()[row] * problem.loss().variance(mean);
        }
        tree.grow(draw, drawn, treeGains);
        tree.addTo(margins[output], problem.bins(), rows, settings.learningRate());
      }
      for (int level = 0; level < variedMargins.length; level++) {
        tree.addTo(variedMargins[level], variants.get(level), own, settings.learningRate());
      }
    }
    // A step of the rate r takes r (2 - r) of a tree's gain, which was measured on the drawn rows alone.
    double kept = settings.learningRate() * (2 - settings.learningRate()) * learning / drawn;
    Vectors.addScaled(treeGains, kept, gains.length, gains);
    measure();
  }

  /** Writes the margins of the fold's own rows at their places: by output, or by level of the varied factor. */
  void copyHeldOut(double[][] byRow) {
    for (int k = 0; k < byRow.length; k++) {
      for (int i = 0; i < own.length; i++) {
        byRow[k][own[i]] = variants.isEmpty() ? margins[k][learning + i] : variedMargins[k][i];
      }
    }
  }

  private double variance(double mean) {
    return Math.max(1e-6, problem.loss().variance(mean));
  }

  /** A position in one of {@code count} equal runs of the rows to learn from. */
  private int drawPosition(int run, int count) {
    int from = (int) ((long) run * learning / count);
    return from + random.nextInt((int) ((run + 1L) * learning / count) - from);
  }

  /** The rows for one tree, with their means. */
  private void drawRows(int[] out) {
    for (int entry = 0; entry < drawn; entry++) {
      int position = drawPosition(entry, drawn);
      out[entry] = rows[position];
      for (int output = 0; output < margins.length; output++) {
        means[output][entry] = margins[output][position];
      }
    }
    problem.loss().toMeans(means, drawn);
  }

  private void newtonStep(int output, double[] direction, double unit, double[] line) {
    // The penalty keeps the size finite where the direction separates the classes.
    double[] sums = {0, 0, Tree.PENALTY, 0, Tree.PENALTY * unit * unit};
    for (int from = 0; from < learning; from += Vectors.TILE) {
      int n = loadMeans(from, learning);
      for (int i = 0; i < n; i++) {
        double weight = problem.weights()[rows[from + i]];
        double residual = weight * (problem.observed(rows[from + i], output) - means[output][i]);
        double curvature = weight * problem.loss().variance(means[output][i]);
        sums[0] += residual;
        sums[1] += residual * direction[from + i];
        sums[2] += curvature;
        sums[3] += curvature * direction[from + i];
        sums[4] += curvature * direction[from + i] * direction[from + i];
      }
    }
    double determinant = sums[2] * sums[4] - sums[3] * sums[3];
    double level = (sums[4] * sums[0] - sums[3] * sums[1]) / determinant;
    double size = (sums[2] * sums[1] - sums[3] * sums[0]) / determinant;
    double largest = 0;
    for (int i = 0; i < learning; i++) {
      largest = Math.max(largest, Math.abs(level + size * direction[i]));
    }
    // Within a factor of e^2 for every row, the quadratic is close enough not to overshoot far.
    double length = Math.min(1, 2 / largest);
    line[0] += length * level;
    line[1] += length * size;
    Vectors.affine(direction, line[1], line[0], rows.length, margins[output]);
  }

  private void measure() {
    heldOutLoss = 0;
    for (int from = learning; from < rows.length; from += Vectors.TILE) {
      int n = loadMeans(from, rows.length);
      for (int output = 0; output < margins.length; output++) {
        for (int i = 0; i < n; i++) {
          double weight = problem.weights()[rows[from + i]];
          heldOutLoss += weight == 0 ? 0
              : weight * problem.loss().of(problem.observed(rows[from + i], output), means[output][i]);
        }
      }
    }
  }

  private int loadMeans(int from, int end) {
    Cancellation.check();
    int n = Math.min(Vectors.TILE, end - from);
    for (int output = 0; output < margins.length; output++) {
      System.arraycopy(margins[output], from, means[output], 0, n);
    }
    problem.loss().toMeans(means, n);
    return n;
  }
}
