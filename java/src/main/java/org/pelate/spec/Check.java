package org.pelate.spec;

/** Whether an analysis with regressions is compared with one whose models are learned. It changes no estimate. */
public enum Check {
  /** Under the jackknife and the bootstrap. */
  AUTO,
  /** Under every inference. */
  ALWAYS,
  /** Under none. */
  NEVER
}
