package org.pelate.spec;

import java.util.Arrays;
import java.util.List;
import org.pelate.internal.guard.Require;

/**
 * What is estimated of each arm's distribution of outcomes. Immutable. All but the mean need weights that are a
 * distribution, which {@link Method#IPW1}, {@link Method#AIPW1} and {@link Method#AIPW2} do not give.
 */
public final class Quantity {
  /** What the data imply: the mean; a rate, if they have an exposure; or for times without horizons, risk curves. */
  public static final Quantity DEFAULT = new Quantity(Kind.DEFAULT, Measure.RISK, List.of());

  private final Kind kind;
  private final Measure measure;
  private final List<Double> values;

  /** The kinds of quantity. Later releases may add more. */
  public enum Kind {
    /** See {@link Quantity#DEFAULT}. */
    DEFAULT,
    /** See {@link Quantity#curves}. */
    CURVES,
    /** See {@link Quantity#hazardRatio()}. */
    HAZARD_RATIO,
    /** See {@link Quantity#quantiles}. */
    QUANTILES
  }

  private Quantity(Kind kind, Measure measure, List<Double> values) {
    this.kind = kind;
    this.measure = measure;
    this.values = values;
  }

  /**
   * Whole curves of times to an event.
   *
   * @param measure {@link Measure#RISK} or {@link Measure#SURVIVAL}
   * @param times those at which the result has its terms, in ascending order; if none, a few round ones
   */
  public static Quantity curves(Measure measure, double... times) {
    Require.that(Require.present(measure, "measure") != Measure.RMST, "measure", measure, "RISK or SURVIVAL");
    boolean chosen = Require.present(times, "times").length > 0;
    return new Quantity(Kind.CURVES, measure, chosen ? Horizons.of(measure, times).times() : List.of());
  }

  /** The marginal hazard ratio of the first cause, over all of follow-up. Its effect is always a ratio. */
  public static Quantity hazardRatio() {
    return new Quantity(Kind.HAZARD_RATIO, Measure.RISK, List.of());
  }

  /** The same, with follow-up ended at a time. */
  public static Quantity hazardRatio(double horizon) {
    return new Quantity(Kind.HAZARD_RATIO, Measure.RISK, Horizons.of(Measure.RISK, horizon).times());
  }

  /**
   * Quantiles of the outcome. That of a time is where the risk reaches the probability, and is NaN if it never does.
   *
   * @param probs between 0 and 1, in ascending order
   */
  public static Quantity quantiles(double... probs) {
    boolean valid = Require.present(probs, "probs").length > 0;
    for (int k = 0; k < probs.length; k++) {
      valid &= probs[k] > (k == 0 ? 0 : probs[k - 1]) && probs[k] < 1;
    }
    Require.that(valid, "probs", Arrays.toString(probs), "one or more numbers between 0 and 1, in ascending order");
    return new Quantity(Kind.QUANTILES, Measure.RISK, Arrays.stream(probs).boxed().toList());
  }

  /** Returns its kind. */
  public Kind kind() {
    return kind;
  }

  /** Returns whether curves are of the risk or of survival. */
  public Measure measure() {
    return measure;
  }

  /** Returns the times or the probabilities that were given. */
  public List<Double> values() {
    return values;
  }
}
