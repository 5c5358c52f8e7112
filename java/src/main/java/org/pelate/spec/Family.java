package org.pelate.spec;

/** The distribution of the outcome models, each with its canonical link. */
public enum Family {
  /** Any real outcome; identity link. */
  GAUSSIAN,
  /** An outcome from 0 to 1; logit link. */
  BINOMIAL,
  /** A non-negative outcome; log link. */
  POISSON
}
