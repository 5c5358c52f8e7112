package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.RowWeights;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.numeric.Average;
import org.pelate.report.Notice;
import org.pelate.spec.Data;
import org.pelate.spec.Family;

/**
 * Checks the user's own predictions against the outcomes of the rows in their arms.
 *
 * @param learned whether they come from the user's learner
 */
record SuppliedPredictions(Data data, Layout layout, boolean[] used, Family family, boolean learned) {
  /** In standard errors. */
  private static final double CERTAIN = 4;
  private static final double DOUBTFUL = 3;
  /** Beyond the family's range, as a share of 1 for chances and of the mean for counts: on average, and at most. */
  private static final double FAR_ON_AVERAGE = 0.1;
  private static final double FAR = 1;
  /** A bias below this many standard deviations of the outcome passes without a word. */
  private static final double HARMLESS_BIAS = 0.25;

  /** Refuses predictions on another scale, and warns of those that fit badly. */
  List<Notice> check() {
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    DoubleBuffer outcome = data.outcome();
    for (int row = 0; row < used.length; row++) {
      lowest = used[row] ? Math.min(lowest, outcome.get(row)) : lowest;
      highest = used[row] ? Math.max(highest, outcome.get(row)) : highest;
    }
    if (lowest >= 0 && highest <= 1) {
      refuseIfBetter(m -> 1 / (1 + StrictMath.exp(-m)), "log odds. Give probabilities, as with type = \"response\"");
      refuseIfBetter(m -> 1 - m, "probabilities of the outcome's other value. Give 1 less them");
    }
    if (lowest >= 0) {
      refuseIfBetter(m -> StrictMath.exp(Math.min(m, 300)), "logarithms. Give means, as with type = \"response\"");
    }
    List<Notice> notices = new ArrayList<>();
    for (String doubt : new String[] {outOfRange(), exchanged(), biased()}) {
      if (doubt != null && notices.isEmpty()) {
        notices.add(new Notice(Notice.Kind.SUPPLIED, doubt, List.of()));
      }
    }
    return notices;
  }

  /** Refuses values that predict worse than the arms' means, if after a change of scale they predict about as well. */
  private void refuseIfBetter(DoubleUnaryOperator change, String scale) {
    Average gain = new Average();
    Average given = new Average();
    Average spread = new Average();
    for (int arm : modelledArms()) {
      double mean = outcomes(arm).mean();
      DoubleBuffer predictions = data.armPredictions(arm).orElseThrow();
      eachRow(arm, (copies, weight, y, row) -> {
        double m = predictions.get(row);
        double changed = y - change.applyAsDouble(m);
        gain.add(copies, weight, (y - m) * (y - m) - changed * changed);
        given.add(copies, weight, (y - m) * (y - m));
        spread.add(copies, weight, (y - mean) * (y - mean));
      });
    }
    if (gain.z() > CERTAIN && given.mean() > spread.mean() && given.mean() - gain.mean() < 1.1 * spread.mean()) {
      throw new PelateException(Code.DATA, source() + " are not on the scale of `" + data.outcomeName()
          + "`: they look like " + Spelling.of(scale) + ".");
    }
  }

  private String outOfRange() {
    if (family == Family.GAUSSIAN) {
      return null;
    }
    boolean chances = family == Family.BINOMIAL;
    RowWeights rows = new RowWeights(data);
    Average excess = new Average();
    double largest = 0;
    double furthest = 0;
    for (int arm : modelledArms()) {
      double unit = chances ? 1 : outcomes(Layout.ANY).mean();
      DoubleBuffer predictions = data.armPredictions(arm).orElseThrow();
      for (int row = 0; row < used.length; row++) {
        double value = predictions.get(row);
        double beyond = used[row] ? Math.max(0, Math.max(-value, chances ? value - 1 : 0)) / unit : 0;
        excess.add(rows.copies(row), used[row] ? 1 : 0, beyond);
        furthest = beyond > largest ? value : furthest;
        largest = Math.max(largest, beyond);
      }
    }
    String facts = Names.format("%s reach %.3g, but %s needs %s. ", source(), furthest,
        Spelling.of("family " + Names.of(family)), chances ? "values from 0 to 1" : "means of 0 or more");
    if (excess.mean() > FAR_ON_AVERAGE || (chances && largest > FAR)) {
      throw new PelateException(Code.DATA, facts + "They may be " + (chances ? "log odds or percentages" : "logarithms")
          + Spelling.of("; give them on the outcome's scale, as with type = \"response\"."));
    }
    return largest > 0 ? facts + "They are used as they are, which is right for a linear model's." : null;
  }

  private String exchanged() {
    for (int arm : modelledArms()) {
      for (int other : modelledArms()) {
        if (other < arm && gainFromExchange(arm, other).z() > DOUBTFUL) {
          return source() + " fit the outcome better with the columns of the " + layout.cells().describeArm(other)
              + " and the " + layout.cells().describeArm(arm)
              + " exchanged. Check their order, or name them after the arms.";
        }
      }
    }
    return null;
  }

  /** How much the squared errors fall if two arms take each other's predictions. */
  private Average gainFromExchange(int arm, int other) {
    DoubleBuffer first = data.armPredictions(arm).orElseThrow();
    DoubleBuffer second = data.armPredictions(other).orElseThrow();
    Average gain = new Average();
    for (int sign : new int[] {1, -1}) {
      eachRow(sign == 1 ? arm : other, (copies, weight, y, row) -> gain.add(copies, weight,
          sign * (second.get(row) - first.get(row)) * (2 * y - first.get(row) - second.get(row))));
    }
    return gain;
  }

  private String biased() {
    for (int arm : modelledArms()) {
      double mean = outcomes(arm).mean();
      DoubleBuffer predictions = data.armPredictions(arm).orElseThrow();
      Average residuals = new Average();
      Average spread = new Average();
      eachRow(arm, (copies, weight, y, row) -> {
        residuals.add(copies, weight, y - predictions.get(row));
        spread.add(copies, weight, (y - mean) * (y - mean));
      });
      if (Math.abs(residuals.z()) > CERTAIN && Math.abs(residuals.mean()) > HARMLESS_BIAS * Math.sqrt(spread.mean())) {
        return Names.format("%s average %.4g in the %s, where `%s` averages %.4g. Check that they are for that "
            + "outcome, and on its scale.", source(), mean - residuals.mean(), layout.cells().describeArm(arm),
            data.outcomeName(), mean);
      }
    }
    return null;
  }

  private String source() {
    return learned ? "The predictions of `learner`" : "`predictions`";
  }

  private interface RowAction {
    void accept(double copies, double weight, double outcome, int row);
  }

  /** For the rows of an arm, or of {@link Layout#ANY}. */
  private void eachRow(int arm, RowAction action) {
    DoubleBuffer outcome = data.outcome();
    RowWeights rows = new RowWeights(data);
    IntBuffer arms = data.arms();
    for (int row = 0; row < used.length; row++) {
      if (used[row] && (arm == Layout.ANY || arms.get(row) == arm)) {
        action.accept(rows.copies(row), rows.weight(row), outcome.get(row), row);
      }
    }
  }

  private Average outcomes(int arm) {
    Average average = new Average();
    eachRow(arm, (copies, weight, y, row) -> average.add(copies, weight, y));
    return average;
  }

  /** The target's own arm needs no predictions, unless some of its outcomes are missing. */
  private int[] modelledArms() {
    Cells cells = layout.cells();
    return IntStream.range(0, cells.armCount()).filter(arm -> arm != cells.target() || !layout.allSeen(arm, 0))
        .toArray();
  }
}
