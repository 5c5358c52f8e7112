package org.pelate.spec;

/** How a likelihood ratio divides a change in the effect among the cells. It shapes an interval, and no estimate. */
public enum Shares {
  /** {@link #EFFECTIVE} under the jackknife, and {@link #EQUAL} under the other inferences. */
  AUTO,
  /** Each cell counts in proportion to its effective sample size, so that a small arm takes most of the change. */
  EFFECTIVE,
  /** All cells count alike, as in the paper. */
  EQUAL
}
