package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.RowWeights;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.RowFault;
import org.pelate.internal.numeric.Average;
import org.pelate.report.Notice;
import org.pelate.spec.Data;

/**
 * Checks the user's own propensity scores against the arms that the rows are in.
 *
 * @param learned whether they come from the user's learner, whose scores are bounded later
 */
record SuppliedScores(Data data, Cells cells, boolean[] used, boolean learned) {
  /** In standard errors: beyond chance, and enough for a warning. */
  private static final double CERTAIN = 3.1;
  private static final double DOUBTFUL = 2;
  /** Right scores make the exchanged ones this much likelier at most one time in twenty, however they were fitted. */
  private static final double LOG_LIKELIHOOD_RATIO = 3;
  /** The average score may miss the arm's share by this much without a word. */
  private static final double HARMLESS_MISS = 0.05;

  /** Refuses scores that belong to another arm, and warns of those that fit badly. */
  List<Notice> check() {
    List<Notice> notices = new ArrayList<>();
    for (int arm = 0; arm < cells.armCount() && data.propensity().isPresent(); arm++) {
      for (int other = 0; other < arm; other++) {
        boolean swap = arm == cells.reference();
        String doubt = checkPair(swap ? other : arm, swap ? arm : other);
        if (doubt != null && notices.isEmpty()) {
          notices.add(new Notice(Notice.Kind.SUPPLIED, doubt, List.of()));
        }
      }
    }
    return notices;
  }

  /** After trimming, which may have dropped the rows in question. */
  void requirePositive() {
    for (int arm = 0; arm < cells.armCount() && data.propensity().isPresent() && !learned; arm++) {
      DoubleBuffer chances = data.armPropensity(arm).orElseThrow();
      for (int row = 0; row < used.length; row++) {
        if (used[row] && chances.get(row) < Math.ulp(0.5)) {
          throw RowFault.of("propensity", (cells.armCount() == 2 ? data.propensity().orElseThrow() : chances).get(row),
              row, "Scores must lie strictly between 0 and 1; bound them, or drop such rows with `trim`.");
        }
      }
    }
  }

  /** Among the rows of two arms, p is the chance of the first. Returns a doubt, or null. */
  private String checkPair(int arm, int other) {
    Pair plain = measure(arm, other, false);
    // The scores may have been fitted with the sampling weights or without.
    Pair weighted = data.weights().isPresent() ? measure(arm, other, true) : plain;
    String name = data.treatmentName() + " = \"" + cells.arms().get(arm) + "\"";
    String facts = Names.format("The scores for %s average %.3g in that arm and %.3g in the %s", name,
        plain.inArm.mean(), plain.inOther.mean(), cells.describeArm(other));
    String source = learned ? "What `learner` predicts" : "`propensity`";
    String remedy = learned ? "The function must return the probability that Y is 1."
        : cells.armCount() > 2 ? "Check the order of its columns."
        : "It must be the probability of " + name + ". If it is the other arm's, give 1 less it, or set `treated`.";
    if ((plain.exchanged() && weighted.exchanged()) || plain.fittedToOther() || weighted.fittedToOther()) {
      throw new PelateException(Code.DATA, source + " looks like the probability of the wrong arm. " + facts + ". "
          + remedy);
    }
    if (plain.doubtful() && weighted.doubtful()) {
      return Names.format("%s fits the treatment badly. %s, and the arm has a share of %.3g. %s", source, facts,
          plain.share.mean(), remedy);
    }
    return null;
  }

  private Pair measure(int arm, int other, boolean weighted) {
    DoubleBuffer chances = data.armPropensity(arm).orElseThrow();
    DoubleBuffer others = data.armPropensity(other).orElseThrow();
    IntBuffer arms = data.arms();
    RowWeights rows = new RowWeights(data);
    Pair pair = new Pair();
    for (int row = 0; row < used.length; row++) {
      double sum = chances.get(row) + others.get(row);
      if (used[row] && sum > 0 && (arms.get(row) == arm || arms.get(row) == other)) {
        pair.add(rows.copies(row), weighted ? rows.weight(row) : 1, arms.get(row) == arm ? 1 : 0,
            chances.get(row) / sum);
      }
    }
    return pair;
  }

  private static final class Pair {
    private final Average inArm = new Average();
    private final Average inOther = new Average();
    private final Average share = new Average();
    private final Average miss = new Average();
    /** The residuals if p were the other arm's chance, and those times its logit: the equations that glm() solves. */
    private final Average exchangedMiss = new Average();
    private final Average exchangedSlope = new Average();
    private final Average exchangeGain = new Average();
    private double rows;

    void add(double copies, double weight, int indicator, double p) {
      double bounded = Math.max(1e-3, Math.min(1 - 1e-3, p));
      double logit = StrictMath.log(bounded / (1 - bounded));
      (indicator == 1 ? inArm : inOther).add(copies, weight, p);
      share.add(copies, weight, indicator);
      miss.add(copies, weight, indicator - p);
      exchangedMiss.add(copies, weight, 1 - indicator - p);
      exchangedSlope.add(copies, weight, (1 - indicator - p) * logit);
      exchangeGain.add(copies, weight, (1 - 2 * indicator) * logit);
      rows += copies;
    }

    boolean exchanged() {
      boolean otherShare = missesShare() && Math.abs(exchangedMiss.z()) < DOUBTFUL && lower() > -DOUBTFUL;
      return likelier() && (lower() > CERTAIN || otherShare);
    }

    /** However weak the covariates, a logit fitted to the other arm solves its equations there to rounding. */
    boolean fittedToOther() {
      return Math.abs(exchangedMiss.z()) < 1e-4 && Math.abs(exchangedSlope.z()) < 1e-4
          && rows * exchangeGain.mean() > 1e-3;
    }

    boolean doubtful() {
      return (likelier() && lower() > DOUBTFUL) || missesShare();
    }

    private boolean likelier() {
      return rows * exchangeGain.mean() > LOG_LIKELIHOOD_RATIO;
    }

    private boolean missesShare() {
      return Math.abs(miss.z()) > CERTAIN + 1 && Math.abs(miss.mean()) > HARMLESS_MISS;
    }

    /** By how many standard errors p is lower in its own arm. */
    private double lower() {
      double gap = inOther.mean() - inArm.mean();
      return Math.abs(gap) < 1e-12 ? 0 : gap / StrictMath.hypot(inArm.standardError(), inOther.standardError());
    }
  }
}
