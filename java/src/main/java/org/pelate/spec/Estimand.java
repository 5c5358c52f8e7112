package org.pelate.spec;

/** The population over which the effect is averaged. */
public enum Estimand {
  /** Everyone. */
  ATE,
  /** The treated. */
  ATT,
  /** The controls. */
  ATC,
  /** The overlap population: everyone, weighted by the propensity score times its complement. */
  ATO
}
