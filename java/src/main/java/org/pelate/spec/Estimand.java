package org.pelate.spec;

/** The population over which the effect is averaged. */
public enum Estimand {
  /** Everyone. */
  ATE,
  /** The treated. */
  ATT,
  /** The controls, of two arms. */
  ATC,
  /** The overlap population: everyone, weighted by 1 over the sum of the arms' inverse chances. */
  ATO
}
