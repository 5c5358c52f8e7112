package org.pelate.spec;

/** What is estimated of a time to an event, at a horizon. */
public enum Measure {
  /** The chance of an event of the first cause by the horizon. */
  RISK,
  /** The chance of no event of any cause by the horizon. */
  SURVIVAL,
  /** The restricted mean: the mean time without an event of any cause, up to the horizon. */
  RMST
}
