package org.pelate.internal.boost;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.internal.numeric.Vectors;

/**
 * Chooses the few columns that clearly predict any of several targets, by forward selection at F above 2 log p: first
 * among lines, and then among powers and products.
 */
public final class Screen {
  private static final int MOST_LINES = 8;
  private static final int MOST_CURVES = 6;
  /** So many lines enter products with each other. */
  private static final int MOST_CROSSED = 8;
  /** The union stays under one column for so many rows. */
  private static final int ROWS_PER_COLUMN = 8;

  private final Bins bins;
  private final Basis basis;
  private final Set<List<Piece>> chosen = new LinkedHashSet<>();

  /**
   * What to predict.
   *
   * @param weights a row of weight 0 is left out
   * @param given columns that are in the regression from the start, by row
   */
  public record Target(double[] values, double[] weights, List<double[]> given) {}

  /** The last target must give weight to every row in use. */
  public Screen(Bins bins, List<Target> targets) {
    this.bins = bins;
    basis = new Basis(bins, Problem.NONE, row -> targets.get(targets.size() - 1).weights()[row] > 0);
    List<Search> searches = targets.stream().map(Search::new).toList();
    int most = searches.stream().mapToInt(search -> search.rows.length).min().orElse(0) / ROWS_PER_COLUMN;
    for (Search search : searches) {
      search.choose(basis.linear(), Math.min(MOST_LINES, most - chosen.size()));
    }
    List<List<Piece>> curves = curves();
    for (Search search : searches) {
      search.choose(curves, Math.min(MOST_CURVES, most - chosen.size()));
    }
  }

  /** The chosen columns' values in some rows. */
  public List<double[]> columns(int[] rows) {
    return chosen.stream().map(pieces -> values(pieces, rows)).toList();
  }

  private double[] values(List<Piece> pieces, int[] rows) {
    double[] column = new double[rows.length];
    Arrays.fill(column, 1);
    pieces.forEach(piece -> piece.multiply(bins, rows, column));
    return column;
  }

  /** A curve need have no slope, so every number's square is offered. Lines that were chosen are crossed first. */
  private List<List<Piece>> curves() {
    Set<List<Piece>> lines = new LinkedHashSet<>(chosen);
    lines.addAll(basis.linear().size() <= MOST_CROSSED ? basis.linear() : List.of());
    List<Piece> crossed = lines.stream().limit(MOST_CROSSED).map(line -> Basis.narrowed(line.get(0))).toList();
    List<List<Piece>> curves = new ArrayList<>();
    basis.powers().stream().filter(power -> power.size() == 2 || crossed.contains(power.get(0))).forEach(curves::add);
    for (int j = 0; j < crossed.size(); j++) {
      for (int k = 0; k < j; k++) {
        if (crossed.get(j).feature() != crossed.get(k).feature()) {
          curves.add(List.of(crossed.get(k), crossed.get(j)));
        }
      }
    }
    return curves;
  }

  /** The regression of one target, on at most as many rows as a {@link Start} has. */
  private final class Search {
    private final int[] rows;
    private final double[] roots;
    private final Selection selection;

    Search(Target target) {
      int[] weighted = IntStream.range(0, target.values().length).filter(row -> target.weights()[row] > 0).toArray();
      rows = new RandomStream(0, 0).oneOfEachRun(weighted, Start.MOST_ROWS);
      roots = Arrays.stream(rows).mapToDouble(row -> Math.sqrt(target.weights()[row])).toArray();
      selection = new Selection(timesRoots(target.values()));
      selection.force(roots.clone());
      target.given().forEach(column -> selection.force(timesRoots(column)));
    }

    void choose(List<List<Piece>> candidates, int most) {
      double threshold = 2 * StrictMath.log(Math.max(3, candidates.size()));
      for (List<Piece> pieces : candidates) {
        Cancellation.check();
        double[] column = values(pieces, rows);
        Vectors.multiply(column, roots, rows.length, column);
        selection.offer(pieces, column, threshold, selection.offeredCount() < Start.MOST_OFFERED);
      }
      for (int count = 0; count < most && selection.step(0); count++) {
        chosen.add(selection.chosen().get(selection.chosen().size() - 1).pieces);
      }
    }

    private double[] timesRoots(double[] byRow) {
      return IntStream.range(0, rows.length).mapToDouble(i -> roots[i] * byRow[rows[i]]).toArray();
    }
  }
}
