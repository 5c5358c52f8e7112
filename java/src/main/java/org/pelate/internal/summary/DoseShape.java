package org.pelate.internal.summary;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.pelate.internal.data.CurveColumns;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.guard.Names;
import org.pelate.internal.model.DoseScore;
import org.pelate.internal.numeric.Normal;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.Notice;

/**
 * Warns when a dose is far from normal given the covariates, since its weights are then wrong.
 *
 * @param isTilted whether they come from a tilt, which removes the correlations even so
 */
record DoseShape(Sample sample, DoseScore score, boolean isTilted) {
  /** Each limit is raised by 1 / root(n), which chance alone seldom reaches. */
  private static final double LARGEST_HEAP = 0.1;
  private static final double LARGEST_DISTANCE = 0.04;

  /** A value, and the share of the people that one row stands for. */
  private record Share(double value, double share) {}

  List<Notice> notices() {
    CurveColumns columns = sample.table().curve();
    double chance = 1 / Math.sqrt(sample.layout().people());
    Share heap = commonest(ascending(tile -> tile.fixed(columns.dose())));
    if (heap.share > LARGEST_HEAP + chance) {
      double inUnits = heap.value + columns.meanDose() / columns.doseDeviation();
      double dose = Math.abs(inUnits) < 1e-9 ? 0 : inUnits * columns.doseDeviation();
      return notice(Names.format("The dose has a heap: %.0f%% of the rows have the value %s.", 100 * heap.share,
          Names.number(new BigDecimal(dose, MathContext.DECIMAL32).doubleValue())));
    }
    double distance = distanceFromNormal(ascending(score::residuals));
    return distance <= LARGEST_DISTANCE + chance ? List.of() : notice(Names.format("The dose is far from normal given "
        + "the covariates: the distribution of its residuals is up to %.0f points from the normal one.",
        100 * distance));
  }

  private List<Notice> notice(String fact) {
    String consequence = isTilted ? " The weights remove its correlations with the covariates, but for such a dose no "
        + "more than that, so the curve may rest on the outcome model alone."
        : " The weights assume a normal dose, so they may leave confounding. Look at the balance.";
    return List.of(new Notice(Notice.Kind.DOSE, fact + consequence + " Transform the dose, or cut it into arms.",
        List.of()));
  }

  private List<Share> ascending(Function<Tile, double[]> column) {
    double total = sample.sum(Tile::weight, tile -> Vectors.indicator(true));
    List<Share> rows = new ArrayList<>();
    for (int index : sample.layout().tiles()) {
      Tile tile = sample.tile(index);
      double[] values = column.apply(tile);
      for (int i = 0; i < tile.size(); i++) {
        rows.add(new Share(values[i], tile.weight()[i] / total));
      }
    }
    rows.sort(Comparator.comparingDouble(Share::value));
    return rows;
  }

  private static Share commonest(List<Share> ascending) {
    Share largest = new Share(Double.NaN, 0);
    Share run = largest;
    for (Share row : ascending) {
      run = row.value == run.value ? new Share(row.value, run.share + row.share) : row;
      largest = run.share > largest.share ? run : largest;
    }
    return largest;
  }

  /** Kolmogorov's. */
  private static double distanceFromNormal(List<Share> ascending) {
    double below = 0;
    double largest = 0;
    for (Share row : ascending) {
      double tail = Normal.twoSidedTail(Math.abs(row.value)) / 2;
      largest = Math.max(largest, Math.abs(below + row.share / 2 - (row.value < 0 ? tail : 1 - tail)));
      below += row.share;
    }
    return largest;
  }
}
