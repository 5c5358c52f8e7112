package org.pelate.internal.data;

import java.util.List;
import java.util.stream.Stream;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.spec.Data;
import org.pelate.spec.Horizons;
import org.pelate.spec.Measure;
import org.pelate.spec.Outcome;
import org.pelate.spec.Quantity;

/**
 * The points at which each arm is summarised: its horizons, quantiles, outcomes or the coefficients of a curve. A
 * plain mean has one. Points that
 * are calibrated apart have a <em>set</em> of weights each, and otherwise all share one. It is part of the stored
 * formats.
 *
 * @param measure null unless the outcomes are times to an event
 * @param names those of several outcomes; otherwise none
 * @param values the times or probabilities; for a hazard ratio, the end of follow-up if it has one
 * @param knots the times at which the weights of a whole follow-up are calibrated
 * @param grid further points that have standard errors, but no terms: more times of a curve; or the probabilities of
 *     quantiles again, for the shares at or below those
 * @param basis the names of a curve's coefficients, the intercept first, which are then the points; otherwise none
 */
public record Points(Kind kind, Measure measure, List<String> names, List<Double> values, List<Double> knots,
    List<Double> grid, List<String> basis) {
  public static final Points MEAN = outcomes(List.of());

  /** Which summary is taken. */
  public enum Kind { MEAN, HORIZON, RATE, QUANTILE, CURVE, HAZARD }

  public Points {
    Require.intact(kind != null, "cells");
    names = List.copyOf(names);
    values = List.copyOf(values);
    knots = List.copyOf(knots);
    grid = List.copyOf(grid);
    basis = List.copyOf(basis);
  }

  static Points plain(Kind kind, Measure measure, List<Double> values, List<Double> knots, List<Double> grid) {
    return new Points(kind, measure, List.of(), values, knots, grid, List.of());
  }

  public static Points outcomes(List<String> names) {
    return new Points(Kind.MEAN, null, names, List.of(), List.of(), List.of(), List.of());
  }

  /** The plain mean if there are none. */
  public static Points at(Horizons horizons) {
    return horizons == null ? MEAN : plain(Kind.HORIZON, horizons.measure(), horizons.times(), List.of(), List.of());
  }

  /** {@code groups} counts the arms times the subgroups. */
  static Points of(Data data, Quantity quantity, boolean[] used, int groups) {
    if (!data.basis().isEmpty()) {
      Points mean = at(data.horizons().orElse(null));
      List<String> basis = Stream.concat(Stream.of("(Intercept)"), data.basis().keySet().stream()).toList();
      return new Points(mean.kind, mean.measure, List.of(), mean.values, List.of(), List.of(), basis);
    }
    if (!data.furtherOutcomes().isEmpty()) {
      return outcomes(Stream.concat(Stream.of(data.outcomeName()), data.furtherOutcomes().stream().map(Outcome::name))
          .toList());
    }
    if (data.status().isPresent()) {
      return data.horizons().map(Points::at).orElseGet(() -> new EventTimes(data, used, groups).points(quantity));
    }
    Kind kind = quantity.kind() == Quantity.Kind.QUANTILES ? Kind.QUANTILE
        : data.exposure().isPresent() ? Kind.RATE : Kind.MEAN;
    return plain(kind, null, quantity.values(), List.of(), kind == Kind.QUANTILE ? quantity.values() : List.of());
  }

  public int count() {
    return hasBasis() ? basis.size() : Math.max(1, Math.max(names.size(), values.size()));
  }

  public int setCount() {
    return followsToEnd() || hasBasis() ? 1 : count();
  }

  public boolean hasBasis() {
    return !basis.isEmpty();
  }

  /** Whether each point is the mean of an outcome, which every method can estimate. */
  public boolean ofMeans() {
    return predictsMeans() && !hasBasis();
  }

  /** Whether an outcome model predicts the outcome itself. */
  public boolean predictsMeans() {
    return kind == Kind.MEAN || kind == Kind.HORIZON;
  }

  /** Whether a row counts only if its outcome is known at a horizon. */
  public boolean atHorizons() {
    return kind == Kind.HORIZON;
  }

  /** Whether times are followed to their end, so that a censored row counts until it leaves. */
  public boolean followsToEnd() {
    return measure != null && kind != Kind.HORIZON;
  }

  /** Whether they trace a curve over time, where a point without events must not cost the others. */
  public boolean traceCurve() {
    return kind == Kind.CURVE || (kind == Kind.HORIZON && values.size() > 1);
  }

  /** Whether the means lie between 0 and 1. */
  public boolean ofProbabilities() {
    return kind == Kind.CURVE || (kind == Kind.HORIZON && measure != Measure.RMST);
  }

  /** A point's time; NaN if it has none. */
  public double time(int point) {
    return kind == Kind.QUANTILE || values.isEmpty() ? Double.NaN : values.get(hasBasis() ? 0 : point);
  }

  /** As in "24", "0.5" or "cost"; empty for a plain mean. */
  public String label(int point) {
    return hasBasis() ? basis.get(point) : labelOfSet(point);
  }

  private String labelOfSet(int set) {
    return !names.isEmpty() ? names.get(set) : values.isEmpty() ? "" : Names.number(values.get(set));
  }

  /** What a term's name says of its point, as in ", horizon = 24". */
  String inName(int point) {
    String variable = !names.isEmpty() ? "outcome" : kind == Kind.QUANTILE ? "quantile" : "horizon";
    return count() == 1 ? "" : ", " + (hasBasis() ? "" : variable + " = ") + label(point);
  }

  /** As in " at times 12 and 24"; empty where the sets need no telling apart. */
  String describeSets(List<Integer> sets) {
    if (!atHorizons() && setCount() == 1) {
      return "";
    }
    String noun = !names.isEmpty() ? " for the outcome" : atHorizons() ? " at time" : " at the quantile";
    return noun + (sets.size() == 1 ? " " : "s ") + Names.listed(sets.stream().map(this::labelOfSet).toList());
  }

  /** With those of the grid as points, after its own. */
  Points withGrid() {
    return plain(kind, measure, Stream.concat(values.stream(), grid.stream()).toList(), knots, List.of());
  }
}
