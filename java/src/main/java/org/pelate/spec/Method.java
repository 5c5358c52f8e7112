package org.pelate.spec;

/** How each arm's mean is estimated. The last three give likelihood-ratio intervals, the others Wald intervals. */
public enum Method {
  /** Inverse probability weighting (Horvitz-Thompson). */
  IPW1,
  /** Inverse probability weighting with weights that sum to 1 (Hajek). */
  IPW2,
  /** Augmented {@link #IPW1}; doubly robust. */
  AIPW1,
  /** Augmented {@link #IPW2}; doubly robust. */
  AIPW2,
  /** Pseudo-empirical likelihood. Without calibrated covariates its estimate is that of {@link #IPW2}. */
  PEL,
  /** Model-calibrated pseudo-empirical likelihood; doubly robust. */
  MCP,
  /** Multiply robust empirical likelihood (Han and Wang 2013); consistent if any one of its models is right. */
  MR
}
