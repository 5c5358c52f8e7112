package org.pelate.spec;

/** How a working model is fitted. */
public enum Learner {
  /** A regression on the covariates, which is refitted in inference. */
  GLM,
  /** Cross-fitted boosted trees, whose values are held fixed in inference. */
  BOOSTING
}
