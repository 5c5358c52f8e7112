package org.pelate.internal.boost;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.numeric.Vectors;

/** Forward selection for least squares, by Gram and Schmidt's method. Columns may be offered between its steps. */
final class Selection {
  /** A column that the chosen ones explain but for this share adds nothing. */
  private static final double DEPENDENT = 0.01;
  /** The robust statistic cannot exceed the number of rows that a column rests on, so no more is asked of it. */
  private static final double LEAST_ROWS = 8;

  private final int size;
  private final double[] residuals;
  private final double firstSquares;
  private final List<Candidate> offered = new ArrayList<>();
  private final List<Candidate> chosen = new ArrayList<>();
  private double variance = 1;

  /** A column on offer, with what is left of it beside the chosen ones. Once chosen, its values are orthonormal. */
  static final class Candidate {
    final List<Piece> pieces;
    private final double[] values;
    private final double threshold;
    private final double firstSquares;
    private final List<Double> projections = new ArrayList<>();
    private double squares;
    private double withResiduals;

    private Candidate(List<Piece> pieces, double[] values, double threshold, double[] residuals) {
      this.pieces = pieces;
      this.values = values;
      this.threshold = threshold;
      firstSquares = Vectors.dot(values, values, values.length);
      squares = firstSquares;
      withResiduals = Vectors.dot(values, residuals, values.length);
    }

    /** The fall in the sum of squares. */
    double gain() {
      return withResiduals * withResiduals / squares;
    }

    private double project(Candidate onto) {
      double projection = Vectors.dot(values, onto.values, values.length);
      projections.add(projection);
      squares -= projection * projection;
      return projection;
    }
  }

  /** It changes the target into the residuals. */
  Selection(double[] target) {
    size = target.length;
    residuals = target;
    firstSquares = Vectors.dot(target, target, size);
  }

  List<Candidate> chosen() {
    return chosen;
  }

  int offeredCount() {
    return offered.size();
  }

  /**
   * A column is chosen only if its F statistic is above its threshold.
   *
   * @param patient whether it stays on offer although it is far from that now
   */
  void offer(List<Piece> pieces, double[] values, double threshold, boolean patient) {
    Candidate candidate = new Candidate(pieces, values, threshold, residuals);
    // Before the projections, which are the cost, the gain is known only from below.
    if (patient || candidate.gain() > variance * threshold / 8) {
      chosen.forEach(candidate::project);
      offered.addAll(patient || candidate.gain() > variance * threshold / 2 ? List.of(candidate) : List.of());
    }
  }

  /** Enters a column whatever its statistic, unless the chosen ones span it. */
  void force(double[] values) {
    Candidate candidate = new Candidate(List.of(), values, 0, residuals);
    chosen.forEach(candidate::project);
    if (candidate.squares > DEPENDENT * candidate.firstSquares) {
      orthonormalise(candidate);
      enter(candidate);
    }
  }

  /** Chooses the column that is furthest above its threshold, by more than the margin; returns whether one is. */
  boolean step(double margin) {
    offered.removeIf(candidate -> !(candidate.squares > DEPENDENT * candidate.firstSquares));
    for (Candidate best = best(margin); best != null; best = best(margin)) {
      offered.remove(best);
      orthonormalise(best);
      if (chosen.isEmpty() || robustStatistic(best.values) > Math.min(best.threshold, LEAST_ROWS)) {
        enter(best);
        return true;
      }
    }
    return false;
  }

  private void orthonormalise(Candidate candidate) {
    for (int k = 0; k < chosen.size(); k++) {
      Vectors.addScaled(chosen.get(k).values, -candidate.projections.get(k), size, candidate.values);
    }
    Vectors.affine(candidate.values, 1 / Math.sqrt(candidate.squares), 0, size, candidate.values);
  }

  private Candidate best(double margin) {
    Candidate best = null;
    double bestExcess = margin;
    for (Candidate candidate : offered) {
      double excess = candidate.gain() / variance - candidate.threshold;
      best = excess > bestExcess ? candidate : best;
      bestExcess = Math.max(excess, bestExcess);
    }
    return best;
  }

  /** The score test without equal variances. It is small where a column fits only a few outliers. */
  private double robustStatistic(double[] column) {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < size; i++) {
      sum += column[i] * residuals[i];
      squares += column[i] * residuals[i] * column[i] * residuals[i];
    }
    return sum * sum / squares;
  }

  private void enter(Candidate best) {
    double along = best.withResiduals / Math.sqrt(best.squares);
    Vectors.addScaled(best.values, -along, size, residuals);
    for (Candidate candidate : offered) {
      candidate.withResiduals -= along * candidate.project(best);
    }
    chosen.add(best);
    variance = (Vectors.dot(residuals, residuals, size) + 1e-12 * firstSquares) / Math.max(1, size - chosen.size());
  }

  /** Of the chosen columns as they were offered, by back substitution. */
  double[] coefficients() {
    double[] coefficients = new double[chosen.size()];
    for (int j = coefficients.length - 1; j >= 0; j--) {
      Candidate column = chosen.get(j);
      double length = Math.sqrt(column.squares);
      double rest = column.withResiduals / length;
      for (int k = j + 1; k < coefficients.length; k++) {
        rest -= chosen.get(k).projections.get(j) * coefficients[k];
      }
      coefficients[j] = rest / length;
    }
    return coefficients;
  }
}
