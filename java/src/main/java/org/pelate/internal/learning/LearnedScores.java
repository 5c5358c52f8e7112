package org.pelate.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.boost.Loss;
import org.pelate.internal.data.Layout;
import org.pelate.internal.numeric.Vectors;
import org.pelate.report.LearnedModel;
import org.pelate.report.Notice;
import org.pelate.spec.Data;

/** The probability of each arm, as a learner gives it. */
final class LearnedScores {
  /** The least score, unless an arm is so rare that this is over a tenth of its share. */
  private static final double LEAST_SCORE = 0.01;
  /** If one cut in the scores misplaces no more than these shares, the arms are separated, or overlap poorly. */
  private static final double SEPARATED = 0.02;
  private static final double POOR_OVERLAP = 0.1;

  private final Layout layout;
  private final double[][] chances;

  private LearnedScores(Layout layout, double[][] chances) {
    this.layout = layout;
    this.chances = chances;
  }

  /** It changes the margins: one column of the treated's log odds, or a column for each arm. */
  static LearnedScores ofMargins(Layout layout, double[][] margins) {
    (margins.length == 1 ? Loss.LOGISTIC : Loss.MULTICLASS).toMeans(margins, layout.dataRows());
    if (margins.length > 1) {
      return new LearnedScores(layout, margins);
    }
    double[][] chances = {margins[0], margins[0].clone()};
    double[] control = chances[layout.cells().reference()];
    Vectors.affine(control, -1, 1, control.length, control);
    return new LearnedScores(layout, chances);
  }

  /** Those of a learner outside the engine. */
  static LearnedScores supplied(Layout layout, Data data) {
    double[][] chances = new double[layout.cells().armCount()][data.rows()];
    for (int arm = 0; arm < chances.length; arm++) {
      data.armPropensity(arm).orElseThrow().get(chances[arm]);
    }
    return new LearnedScores(layout, chances);
  }

  /** For a learner outside the engine, which does not say what it went by. */
  List<Notice> checkOverlap() {
    return Arrays.stream(layout.cells().scoredArms())
        .filter(arm -> liesAbove(sorted(arm, true), sorted(arm, false), POOR_OVERLAP))
        .mapToObj(arm -> new Notice(Notice.Kind.OVERLAP, "Poor overlap. `learner` tells the arm \""
            + layout.cells().arms().get(arm) + "\" from the rest with few errors. Remove what gives the treatment away "
            + "from its model; if that is a confounder, the arms can hardly be compared.", List.of()))
        .toList();
  }

  /** Trees stop well short of 0 and 1, so the ranks must show whether the arms have rows in common. */
  List<Notice> checkOverlap(LearnedModel model) {
    List<Notice> notices = new ArrayList<>();
    for (int arm : layout.cells().scoredArms()) {
      double[] own = sorted(arm, true);
      double[] others = sorted(arm, false);
      if (!model.importance().isEmpty() && liesAbove(own, others, POOR_OVERLAP)) {
        String finding = "The boosted trees tell the " + layout.cells().describeArm(arm) + " from the rest with few "
            + "errors, mostly by `" + model.importance().keySet().iterator().next() + "`. Remove that from the "
            + "propensity model; if it is a confounder, the arms can hardly be compared.";
        if (liesAbove(own, others, SEPARATED)) {
          throw new PelateException(Code.SEPARATION, finding);
        }
        notices.add(new Notice(Notice.Kind.OVERLAP, "Poor overlap. " + finding, List.of()));
      }
    }
    return notices;
  }

  /** Those of the bounded scores, as {@link #ofMargins} takes them. */
  double[][] margins() {
    double[][] bounded = bounded();
    int[] scored = layout.cells().scoredArms();
    Loss loss = scored.length == 1 ? Loss.LOGISTIC : Loss.MULTICLASS;
    return Arrays.stream(scored).mapToObj(arm -> Arrays.stream(bounded[arm]).map(loss::link).toArray())
        .toArray(double[][]::new);
  }

  double[][] bounded() {
    double[] totals = new double[layout.dataRows()];
    for (int arm = 0; arm < chances.length; arm++) {
      double share = (double) layout.rowCount(layout.tiles(arm, Layout.ANY)) / layout.rowCount();
      for (int row = 0; row < totals.length; row++) {
        chances[arm][row] = Math.max(chances[arm][row], Math.min(LEAST_SCORE, share / 10));
        totals[row] += chances[arm][row];
      }
    }
    for (double[] column : chances) {
      Vectors.divide(column, totals, totals.length, column);
    }
    return chances;
  }

  private double[] sorted(int arm, boolean inArm) {
    int[] tiles = Arrays.stream(layout.tiles()).filter(tile -> (layout.arm(tile) == arm) == inArm).toArray();
    return layout.rows(tiles).mapToDouble(row -> chances[arm][row]).sorted().toArray();
  }

  private static boolean liesAbove(double[] high, double[] low, double share) {
    return high[(int) (share * high.length)] > low[low.length - 1 - (int) (share * low.length)];
  }
}
