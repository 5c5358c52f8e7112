package org.pelate.report;

import java.util.List;

/**
 * Something that a reader of the result should know.
 *
 * @param kind the cause
 * @param message the cause and a remedy, in words
 * @param rows the indices, from 0, of a few rows that it concerns; often none
 */
public record Notice(Kind kind, String message, List<Integer> rows) {
  /** Copies the rows. */
  public Notice {
    rows = List.copyOf(rows);
  }

  /** The causes. Later releases may add more. */
  public enum Kind {
    /** A constant or collinear column was left out. */
    DROPPED_COLUMN(false),
    /** Rows were trimmed, which changes the target population. */
    TRIMMED(false),
    /** An outcome model fits some rows with probability 0 or 1. */
    OUTCOME_SEPARATION(false),
    /** A column, or a combination of columns, is constant in one arm but not in the target population. */
    ONE_ARM_COLUMN(true),
    /** Scores are near 0 or 1, or a few rows carry an arm. */
    OVERLAP(true),
    /** A few rows carry most of the variance. */
    INFLUENCE(true),
    /** More than 1% of the bootstrap replicates failed, or any jackknife refit. */
    FAILED_REPLICATES(true),
    /** The interval may be too short, as when the range of the data, and not the likelihood, ends it. */
    INTERVAL_AT_EDGE(true),
    /** The outcome has no residual variation in one arm. */
    CONSTANT_ARM(true),
    /** There are too few clusters for the interval to hold its level. */
    FEW_CLUSTERS(true),
    /** Supplied scores or predictions fit the data badly. */
    SUPPLIED(true),
    /** A few rows stand for many whose outcome is missing or censored. */
    FOLLOW_UP(true),
    /** An option was set that has no effect on this analysis. */
    UNUSED_OPTION(false),
    /** An arm has too few events by a horizon for its outcome model, and does without it. */
    FEW_EVENTS(false),
    /** Learned models give another estimate than the regressions; see {@link ModelCheck}. */
    MISFIT(true),
    /** Something unusual that is too small to put the estimate or its interval at risk. */
    REMARK(false),
    /** The risk of an event never reaches the probability of a quantile, which is then NaN. */
    NOT_REACHED(false),
    /** The outcome takes few values near a quantile, so its standard error means little. */
    HEAPED(true),
    /** A dose is far from normal given the covariates, so its weights may not remove all confounding. */
    DOSE(true),
    /** A cell or a subgroup has no estimate, and the others are given without it. */
    NOT_ESTIMABLE(true),
    /** The target population has no part in the result. */
    TARGET(true),
    /** Rows were left out because the target has nobody like them. */
    OUTSIDE_TARGET(false),
    /** A covariate still differs between the arms, or from the target, after weighting. */
    IMBALANCE(true),
    /** No tilt balances a dose, so its weights are a ratio of normal densities. */
    NO_TILT(true),
    /** An estimate or a fitted curve leaves the values that the outcome can have. */
    RANGE(true);

    private final boolean warning;

    Kind(boolean warning) {
      this.warning = warning;
    }

    /** Returns whether it casts doubt on the numbers. */
    public boolean isWarning() {
      return warning;
    }
  }
}
