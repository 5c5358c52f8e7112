package org.pelate.internal.data;

import java.math.BigDecimal;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.pelate.error.Limits;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.guard.Ties;
import org.pelate.internal.numeric.Ranks;
import org.pelate.spec.Data;
import org.pelate.spec.Measure;
import org.pelate.spec.Quantity;

/** Chooses, from the times of the rows in use, those at which a whole follow-up is calibrated and reported. */
final class EventTimes {
  /** As shares of the event times. Fewer knots leave a bias, and with more there is often no solution. */
  private static final double[] KNOT_SHARES = {0.25, 0.9};
  private static final int MOST_TERM_TIMES = 5;
  /** Terms end where an arm has fewer people at risk than this, or than this share of its own. */
  private static final int FEWEST_AT_RISK = 5;
  private static final double LEAST_SHARE_AT_RISK = 0.05;
  /** A grid has every event time if there are no more than the first number, and otherwise the second number. */
  private static final int MOST_EXACT_TIMES = 200;
  private static final int THINNED_TIMES = 100;
  private static final int FEWEST_GRID_TIMES = 12;
  /** Each cell of a grid has an influence value for every row, and a covariance with every other. */
  private static final int MOST_GRID_CELLS = 800;
  private static final int MOST_GRID_VALUES = 8_000_000;

  private final Data data;
  private final DoubleBuffer times;
  private final RowWeights rows;
  private final int groups;
  /** The rows in use, in the order of their times. */
  private final int[] ordered;

  EventTimes(Data data, boolean[] used, int groups) {
    this.data = data;
    this.groups = groups;
    times = data.outcome();
    rows = new RowWeights(data);
    ordered = Ranks.sorted(IntStream.range(0, used.length).filter(row -> used[row]).toArray(), times);
  }

  Points points(Quantity quantity) {
    boolean ofHazard = quantity.kind() == Quantity.Kind.HAZARD_RATIO;
    double end = ofHazard && !quantity.values().isEmpty() ? quantity.values().get(0) : Double.POSITIVE_INFINITY;
    IntBuffer status = data.status().orElseThrow();
    int[] events = Arrays.stream(ordered).filter(row -> status.get(row) > 0 && times.get(row) <= end).toArray();
    if (events.length == 0 || times.get(events[events.length - 1]) == 0) {
      throw new PelateException(Code.OUTCOME, "The outcome `" + data.outcomeName() + "` has no event after time 0"
          + (Double.isFinite(end) ? " and by the horizon" : "") + ". Check the coding of its status.");
    }
    List<Double> knots = Arrays.stream(KNOT_SHARES).map(share -> quantile(events, share)).distinct().boxed().toList();
    if (ofHazard || quantity.kind() == Quantity.Kind.QUANTILES) {
      Points.Kind kind = ofHazard ? Points.Kind.HAZARD : Points.Kind.QUANTILE;
      return Points.plain(kind, Measure.RISK, quantity.values(), knots, ofHazard ? List.of() : quantity.values());
    }
    List<Double> terms = quantity.values().isEmpty() ? roundTimes(wellFollowedUntil()) : quantity.values();
    return Points.plain(Points.Kind.CURVE, quantity.measure(), terms, knots, grid(events));
  }

  /** The least time that so large a share of these people do not exceed. */
  private double quantile(int[] inOrder, double share) {
    double left = share * Arrays.stream(inOrder).mapToDouble(rows::copies).sum() - 1e-9;
    int position = 0;
    while (position < inOrder.length - 1 && left > rows.copies(inOrder[position])) {
      left -= rows.copies(inOrder[position++]);
    }
    return times.get(inOrder[position]);
  }

  private double wellFollowedUntil() {
    IntBuffer arms = data.arms();
    IntBuffer subgroups = data.subgroups().orElse(null);
    int armCount = data.armNames().size();
    IntUnaryOperator groupOf = row -> arms.get(row) + (subgroups == null ? 0 : armCount * subgroups.get(row));
    double[] people = new double[groups];
    Arrays.stream(ordered).forEach(row -> people[groupOf.applyAsInt(row)] += rows.copies(row));
    double[] atRisk = people.clone();
    for (int row : ordered) {
      int group = groupOf.applyAsInt(row);
      atRisk[group] -= rows.copies(row);
      double enough = Math.min(people[group] / 2, Math.max(FEWEST_AT_RISK, LEAST_SHARE_AT_RISK * people[group]));
      if (atRisk[group] < enough && times.get(row) > 0) {
        return times.get(row);
      }
    }
    return times.get(ordered[ordered.length - 1]);
  }

  /** The multiples, up to the end, of the least step of 1, 2 or 5 times a power of ten that gives few enough. */
  private List<Double> roundTimes(double end) {
    int most = Math.max(1, Math.min(MOST_TERM_TIMES, Limits.CELLS / groups));
    for (int power = (int) Math.floor(StrictMath.log10(end)) - 1; ; power++) {
      for (int digit : new int[] {1, 2, 5}) {
        BigDecimal step = BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
        int count = (int) ((end + Ties.gap(end)) / step.doubleValue());
        if (count <= most) {
          return count == 0 ? List.of(end) : IntStream.rangeClosed(1, count)
              .mapToObj(multiple -> step.multiply(BigDecimal.valueOf(multiple)).doubleValue()).toList();
        }
      }
    }
  }

  /** The first and the last event time, and others at even steps of rank between them. */
  private List<Double> grid(int[] events) {
    double[] distinct = Ranks.distinct(Arrays.stream(events).mapToDouble(times::get).toArray());
    int affordable = Math.max(FEWEST_GRID_TIMES, MOST_GRID_VALUES / groups / ordered.length);
    int most = Math.min(Math.max(2, MOST_GRID_CELLS / groups), Math.min(affordable, MOST_EXACT_TIMES));
    int count = distinct.length <= most ? distinct.length : Math.min(most, THINNED_TIMES);
    return IntStream.range(0, count)
        .mapToObj(k -> distinct[(int) ((distinct.length - 1L) * k / Math.max(1, count - 1))]).toList();
  }
}
