package org.pelate.internal.boost;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.pelate.internal.numeric.Average;

/** The columns that the {@link Start} is offered, apart from those that trees propose. */
final class Basis {
  /** With more features than this, only those that are in the model enter products. */
  private static final int FEW_FEATURES = 16;
  private static final int MOST_PIECES = 3;
  private static final double LINEAR_BOUND = 8;
  private static final double PRODUCT_BOUND = 3;
  /** With fewer values, steps do as well as powers. */
  private static final int FEW_VALUES = 5;

  private final List<List<Piece>> linear = new ArrayList<>();
  private final List<List<Piece>> powers = new ArrayList<>();
  private final List<Piece> slopes = new ArrayList<>();

  private final List<Piece> varied = new ArrayList<>();

  Basis(Problem problem) {
    Bins bins = problem.bins();
    int rows = problem.target().length;
    for (int j = 0; j < bins.features().size(); j++) {
      Feature feature = bins.features().get(j);
      int count = bins.binCount(j);
      for (int bin = count == 2 ? 1 : 0; feature.levels() > 0 && count > 1 && bin < count; bin++) {
        byte[] sides = new byte[count];
        sides[bin] = 1;
        linear.add(List.of(new Piece.Step(j, sides, 1)));
        varied.addAll(j == problem.varied() ? linear.get(linear.size() - 1) : List.of());
      }
      if (feature.levels() == 0 && count > 1) {
        Average average = new Average();
        double shift = feature.values().get(0);
        for (int row = 0; row < rows; row++) {
          average.add(1, feature.values().get(row) - shift);
        }
        double deviation = average.standardError() * Math.sqrt(rows);
        linear.add(List.of(new Piece.Slope(j, shift + average.mean(), deviation, LINEAR_BOUND)));
        Piece slope = new Piece.Slope(j, shift + average.mean(), deviation, PRODUCT_BOUND);
        slopes.add(slope);
        powers.addAll(count < FEW_VALUES ? List.of() : List.of(List.of(slope, slope), List.of(slope, slope, slope)));
      }
    }
  }

  /** Each number, and an indicator of each level. */
  List<List<Piece>> linear() {
    return linear;
  }

  /** Each number's square and cube. */
  List<List<Piece>> powers() {
    return powers;
  }

  /** A column that has entered the model, at each level of the varied factor. */
  List<List<Piece>> byLevel(List<Piece> column) {
    return varied.stream().map(level -> Stream.concat(column.stream(), Stream.of(level)).toList()).toList();
  }

  /** A column that has entered the model times each number, as in Friedman's MARS (1991). */
  List<List<Piece>> products(List<Piece> column, BitSet featuresInModel) {
    List<List<Piece>> products = new ArrayList<>();
    for (Piece slope : slopes) {
      if (column.size() < MOST_PIECES && (slopes.size() <= FEW_FEATURES || featuresInModel.get(slope.feature()))) {
        List<Piece> product = new ArrayList<>(List.of(slope));
        for (Piece piece : column) {
          product.add(piece instanceof Piece.Slope wide
              ? new Piece.Slope(wide.feature(), wide.mean(), wide.deviation(), PRODUCT_BOUND) : piece);
        }
        products.add(product);
      }
    }
    return products;
  }
}
