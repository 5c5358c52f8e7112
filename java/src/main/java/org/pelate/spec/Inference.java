package org.pelate.spec;

/** How sampling variability is measured. */
public enum Inference {
  /** From the stacked estimating equations of all models and means. */
  SANDWICH,
  /** From refitting everything without each row, or each cluster. */
  JACKKNIFE,
  /** From refitting everything on resamples. It calibrates the likelihood ratio, where the method has one. */
  BOOTSTRAP,
  /** Theorems 3 and 4 of Huang, Wu and Zeng: for their setting only, and valid if the propensity model is right. */
  PLUGIN
}
