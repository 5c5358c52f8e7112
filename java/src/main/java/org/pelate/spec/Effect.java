package org.pelate.spec;

/** How the two means are compared. Ratios are reported as logarithms. */
public enum Effect {
  /** The treated mean less the control mean. */
  DIFFERENCE,
  /** The logarithm of the treated mean over the control mean. */
  RATIO,
  /** The logarithm of the ratio of their odds. */
  ODDS_RATIO
}
