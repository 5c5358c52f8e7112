package org.pelate.internal.boost;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pelate.internal.guard.Names;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.spec.Boosting;

/** Says in words which shapes in the features predict a regression's residuals. */
public final class Shapes {
  private static final int MOST_NAMED = 3;

  private Shapes() {}

  /**
   * The clearest first, as in "a curve in `age`".
   *
   * @param inModel the features whose lines the regression has
   */
  public static List<String> of(Bins bins, double[] residuals, double[] weights, Collection<String> inModel) {
    int[] weighted = IntStream.range(0, weights.length).filter(row -> weights[row] > 0).toArray();
    Problem problem = new Problem(bins, Loss.SQUARED, residuals, weights, 1, true, Problem.NONE);
    Start start = new Start(problem, 0, new RandomStream(0, 0).oneOfEachRun(weighted, Start.MOST_ROWS),
        new Basis(bins, Problem.NONE, row -> weights[row] > 0), Boosting.DEFAULTS);
    Map<String, Double> gains = new LinkedHashMap<>();
    for (Selection.Candidate column : start.chosen()) {
      describe(bins, column.pieces, inModel).ifPresent(shape -> gains.merge(shape, column.gain(), Double::sum));
    }
    return gains.keySet().stream().sorted(Comparator.comparing(shape -> -gains.get(shape))).limit(MOST_NAMED).toList();
  }

  private static Optional<String> describe(Bins bins, List<Piece> pieces, Collection<String> inModel) {
    List<Feature> features = pieces.stream().map(Piece::feature).distinct().sorted().map(bins.features()::get).toList();
    List<String> names = features.stream().map(feature -> "`" + feature.name() + "`").toList();
    if (names.size() != 1) {
      return names.isEmpty() ? Optional.empty() : Optional.of("an interaction of " + Names.listed(names));
    }
    boolean isLine = features.get(0).levels() > 0 || bins.binCount(pieces.get(0).feature()) <= 2
        || (pieces.size() == 1 && pieces.get(0) instanceof Piece.Slope);
    if (isLine) {
      return inModel.contains(features.get(0).name()) ? Optional.empty() : Optional.of(names.get(0));
    }
    return Optional.of("a curve in " + names.get(0));
  }
}
