package org.pelate.internal.boost;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pelate.internal.numeric.Average;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Boosting;

/**
 * Where a fold's trees start from: least squares on a few columns, chosen among lines, powers, products, and the nodes
 * of trees grown on the residuals. Boosting shrinks all that it fits; this start takes what is clear at its full size,
 * and leaves the trees only what is faint.
 */
final class Start {
  /** What is not clear in this many rows is left to the trees. */
  static final int MOST_ROWS = 1 << 13;
  static final int MOST_OFFERED = 400;
  private static final int MOST_CHOSEN = 60;
  /** At most this many columns of those rows are held at once. */
  static final int MOST_COLUMNS = 2 * MOST_OFFERED + MOST_CHOSEN;
  private static final int ROWS_PER_COLUMN = 10;
  private static final double EXTRAPOLATION = 0.1;

  private final Bins bins;
  private final int[] rows;
  private final double[] roots;
  private final double[] residuals;
  private final Selection selection;
  private final Map<Piece, double[]> slopes = new HashMap<>();
  private final double mean;
  private double lowest;
  private double highest;

  /** Learns an output from some rows. Without a basis, it is the mean. */
  Start(Problem problem, int output, int[] rows, Basis basis, Boosting settings) {
    bins = problem.bins();
    this.rows = rows;
    roots = new double[rows.length];
    residuals = new double[rows.length];
    Average average = new Average();
    for (int i = 0; i < rows.length; i++) {
      roots[i] = Math.sqrt(problem.weights()[rows[i]]);
      residuals[i] = roots[i] * problem.observed(rows[i], output);
      average.add(problem.weights()[rows[i]], problem.observed(rows[i], output));
    }
    mean = average.mean();
    Vectors.addScaled(roots, -mean, rows.length, residuals);
    selection = new Selection(residuals);
    offer(List.of(List.of()), -1, true);
    selection.step(0);
    if (basis != null) {
      select(basis, settings);
    }
    for (int i = 0; i < rows.length; i++) {
      double fitted = problem.observed(rows[i], output) - mean - residuals[i] / roots[i];
      lowest = Math.min(lowest, fitted);
      highest = Math.max(highest, fitted);
    }
  }

  double mean() {
    return mean;
  }

  List<Selection.Candidate> chosen() {
    return selection.chosen();
  }

  /** The fitted values of any rows, less the mean. They stay near the range of those that were learned from. */
  double[] deviations(Bins source, int[] others) {
    double[] deviations = new double[others.length];
    double[] column = new double[others.length];
    double[] coefficients = selection.coefficients();
    for (int k = 0; k < coefficients.length; k++) {
      Cancellation.check();
      Arrays.fill(column, coefficients[k]);
      selection.chosen().get(k).pieces.forEach(piece -> piece.multiply(source, others, column));
      Vectors.addScaled(column, 1, others.length, deviations);
    }
    double margin = (highest - lowest) * EXTRAPOLATION;
    Arrays.setAll(deviations, i -> Math.max(lowest - margin, Math.min(highest + margin, deviations[i])));
    return deviations;
  }

  /** Adds each feature's part in the fall of the sum of squares, times the factor. */
  void addGains(double factor, double[] gains) {
    for (Selection.Candidate column : selection.chosen()) {
      column.pieces.forEach(piece -> gains[piece.feature()] += factor * column.gain() / column.pieces.size());
    }
  }

  /**
   * A threshold grows with the logarithm of the number of columns among which one was found. Lines come first, since
   * steps that had taken a line's place would need many more to mend them.
   */
  private void select(Basis basis, Boosting settings) {
    double search = StrictMath.log(1 + basis.linear().size());
    double curved = 3 + 2 * search;
    int most = Math.min(MOST_CHOSEN, rows.length / ROWS_PER_COLUMN);
    offer(basis.linear(), search / 2, true);
    while (selection.chosen().size() < most / 2 && selection.step(curved)) {
      offer(basis.byLevel(last()), 1.5 * search, true);
    }
    offer(basis.powers(), curved, true);
    Tree tree = new Tree(bins, Math.min(3, settings.depth()), settings.leafSize(), rows.length);
    Bins.Draw draw = new Bins.Draw(rows, new double[rows.length], new double[rows.length]);
    Vectors.multiply(roots, roots, rows.length, draw.curvatures());
    BitSet inModel = new BitSet();
    for (int seen = 1; selection.chosen().size() < most;) {
      for (; seen < selection.chosen().size(); seen++) {
        List<Piece> entered = selection.chosen().get(seen).pieces;
        entered.forEach(piece -> inModel.set(piece.feature()));
        offer(basis.products(entered, inModel), curved, selection.offeredCount() < MOST_OFFERED / 4);
      }
      Vectors.multiply(roots, residuals, rows.length, draw.gradients());
      tree.grow(draw, rows.length, new double[bins.features().size()]);
      for (List<Piece> node : tree.nodes()) {
        offer(List.of(node), curved + (8 * node.size() - 4) * search, false);
      }
      if (!selection.step(0)) {
        return;
      }
      offer(basis.byLevel(last()), 1.5 * search, true);
    }
  }

  private List<Piece> last() {
    return selection.chosen().get(selection.chosen().size() - 1).pieces;
  }

  private void offer(List<List<Piece>> columns, double threshold, boolean patient) {
    for (List<Piece> pieces : columns) {
      if (selection.offeredCount() < MOST_OFFERED) {
        Cancellation.check();
        selection.offer(pieces, times(pieces, roots.clone()), threshold,
            patient && selection.offeredCount() < MOST_OFFERED / 2);
      }
    }
  }

  /** Multiplies a column of the rows to learn from by the pieces. Slopes recur, so their values are kept. */
  private double[] times(List<Piece> pieces, double[] column) {
    for (Piece piece : pieces) {
      if (piece instanceof Piece.Slope && !slopes.containsKey(piece) && slopes.size() < MOST_OFFERED) {
        slopes.put(piece, new double[rows.length]);
        Arrays.fill(slopes.get(piece), 1);
        piece.multiply(bins, rows, slopes.get(piece));
      }
      if (slopes.containsKey(piece)) {
        Vectors.multiply(column, slopes.get(piece), rows.length, column);
      } else {
        piece.multiply(bins, rows, column);
      }
    }
    return column;
  }
}
