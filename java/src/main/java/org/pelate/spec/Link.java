package org.pelate.spec;

/** The link of the propensity models. */
public enum Link {
  /** Logistic regression. */
  LOGIT,
  /** Probit regression. */
  PROBIT
}
