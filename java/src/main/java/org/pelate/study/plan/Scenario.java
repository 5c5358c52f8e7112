package org.pelate.study.plan;

/** Which working models are right. A wrong one leaves out x3. */
public enum Scenario {
  /** Both. */
  TT,
  /** The propensity model only. */
  TF,
  /** The outcome models only. */
  FT
}
