package org.pelate.internal.boost;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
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

  /** {@code variedFeature} is as in a {@link Problem}. Numbers are standardised on the {@code counted} rows. */
  Basis(Bins bins, int variedFeature, IntPredicate counted) {
    for (int j = 0; j < bins.features().size(); j++) {
      int count = bins.binCount(j);
      if (count > 1 && bins.features().get(j).levels() == 0) {
        addNumber(bins, j, counted);
      }
      for (int bin = count == 2 ? 1 : 0; bins.features().get(j).levels() > 0 && count > 1 && bin < count; bin++) {
        Piece level = indicator(j, count, bin);
        linear.add(List.of(level));
        varied.addAll(j == variedFeature ? List.of(level) : List.of());
      }
    }
  }

  private void addNumber(Bins bins, int feature, IntPredicate counted) {
    DoubleBuffer values = bins.features().get(feature).values();
    Average average = new Average();
    double shift = Double.NaN;
    int present = 0;
    for (int row = 0; row < values.limit(); row++) {
      if (counted.test(row) && !Double.isNaN(values.get(row))) {
        shift = present++ == 0 ? values.get(row) : shift;
        average.add(1, values.get(row) - shift);
      }
    }
    int count = bins.binCount(feature);
    if (bins.isIncomplete(feature)) {
      linear.add(List.of(indicator(feature, count, count - 1)));
    }
    double deviation = average.standardError() * Math.sqrt(present);
    if (deviation > 0) {
      linear.add(List.of(new Piece.Slope(feature, shift + average.mean(), deviation, LINEAR_BOUND)));
      Piece slope = new Piece.Slope(feature, shift + average.mean(), deviation, PRODUCT_BOUND);
      slopes.add(slope);
      powers.addAll(count < FEW_VALUES ? List.of() : List.of(List.of(slope, slope), List.of(slope, slope, slope)));
    }
  }

  private static Piece indicator(int feature, int binCount, int bin) {
    byte[] sides = new byte[binCount];
    sides[bin] = 1;
    return new Piece.Step(feature, sides, 1);
  }

  /** A piece as it enters a product. */
  static Piece narrowed(Piece piece) {
    return piece instanceof Piece.Slope wide
        ? new Piece.Slope(wide.feature(), wide.mean(), wide.deviation(), PRODUCT_BOUND) : piece;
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
        column.forEach(piece -> product.add(narrowed(piece)));
        products.add(product);
      }
    }
    return products;
  }
}
