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
 * The points at which each arm is summarised: its horizons, quantiles or outcomes. A plain mean has one. Points that
 * are calibrated apart have a <em>set</em> of weights each, and otherwise all share one. It is part of the stored
 * formats.
 *
 * @param measure null unless the outcomes are times to an event
 * @param names those of several outcomes; otherwise none
 * @param values the times or probabilities; for a hazard ratio, the end of follow-up if it has one
 * @param knots the times at which the weights of a whole follow-up are calibrated
 * @param grid further times at which a curve has standard errors, but no terms
 */
public record Points(Kind kind, Measure measure, List<String> names, List<Double> values, List<Double> knots,
    List<Double> grid) {
  public static final Points MEAN = outcomes(List.of());

  /** Which summary is taken. */
  public enum Kind { MEAN, HORIZON, RATE, QUANTILE, CURVE, HAZARD }

  public Points {
    Require.intact(kind != null, "cells");
    names = List.copyOf(names);
    values = List.copyOf(values);
    knots = List.copyOf(knots);
    grid = List.copyOf(grid);
  }

  public static Points outcomes(List<String> names) {
    return new Points(Kind.MEAN, null, names, List.of(), List.of(), List.of());
  }

  /** The plain mean if there are none. */
  public static Points at(Horizons horizons) {
    return horizons == null ? MEAN
        : new Points(Kind.HORIZON, horizons.measure(), List.of(), horizons.times(), List.of(), List.of());
  }

  /** {@code groups} counts the arms times the subgroups. */
  static Points of(Data data, Quantity quantity, boolean[] used, int groups) {
    if (!data.furtherOutcomes().isEmpty()) {
      return outcomes(Stream.concat(Stream.of(data.outcomeName()), data.furtherOutcomes().stream().map(Outcome::name))
          .toList());
    }
    if (data.status().isPresent()) {
      return data.horizons().map(Points::at).orElseGet(() -> new EventTimes(data, used, groups).points(quantity));
    }
    Kind kind = quantity.kind() == Quantity.Kind.QUANTILES ? Kind.QUANTILE
        : data.exposure().isPresent() ? Kind.RATE : Kind.MEAN;
    return new Points(kind, null, List.of(), quantity.values(), List.of(), List.of());
  }

  public int count() {
    return Math.max(1, Math.max(names.size(), values.size()));
  }

  public int setCount() {
    return followsToEnd() ? 1 : count();
  }

  /** Whether each point is the mean of an outcome, which every method can estimate. */
  public boolean ofMeans() {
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
    return kind == Kind.CURVE || (kind == Kind.HORIZON && count() > 1);
  }

  /** Whether the values lie between 0 and 1. */
  public boolean ofProbabilities() {
    return kind == Kind.CURVE || (kind == Kind.HORIZON && measure != Measure.RMST);
  }

  /** A point's time; NaN if it has none. */
  public double time(int point) {
    return kind == Kind.QUANTILE || values.isEmpty() ? Double.NaN : values.get(point);
  }

  /** As in "24", "0.5" or "cost"; empty for a plain mean. */
  public String label(int point) {
    return !names.isEmpty() ? names.get(point) : values.isEmpty() ? "" : Names.number(values.get(point));
  }

  /** What a term's name says of its point, as in ", horizon = 24". */
  String inName(int point) {
    String variable = !names.isEmpty() ? "outcome" : kind == Kind.QUANTILE ? "quantile" : "horizon";
    return count() == 1 ? "" : ", " + variable + " = " + label(point);
  }

  /** As in " at times 12 and 24"; empty where the sets need no telling apart. */
  String describeSets(List<Integer> sets) {
    if (!atHorizons() && setCount() == 1) {
      return "";
    }
    String noun = !names.isEmpty() ? " for the outcome" : atHorizons() ? " at time" : " at the quantile";
    return noun + (sets.size() == 1 ? " " : "s ") + Names.listed(sets.stream().map(this::label).toList());
  }

  /** With the times of the grid as points, after its own. */
  Points withGrid() {
    return new Points(kind, measure, names, Stream.concat(values.stream(), grid.stream()).toList(), knots, List.of());
  }
}
