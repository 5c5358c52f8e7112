package org.pelate.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.pelate.error.Limits;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;
import org.pelate.spec.Contrast;
import org.pelate.spec.Data;
import org.pelate.spec.Estimand;
import org.pelate.spec.Horizons;
import org.pelate.spec.Options;

/**
 * What is estimated. A cell is one arm in one subgroup at one horizon, and a term is a cell against the same cell of
 * the reference arm. Both are ordered by horizon, then subgroup, then arm. It is part of the stored formats.
 *
 * @param target the arm whose rows are the target population, or {@link #NONE}
 * @param variable what divides the rows into subgroups
 * @param subgroups their names; empty if all rows are one group
 * @param horizons null unless the outcomes are times to an event
 */
public record Cells(Estimand estimand, List<String> arms, int reference, int target, String variable,
    List<String> subgroups, Horizons horizons) {
  public static final int NONE = -1;

  public Cells {
    arms = List.copyOf(arms);
    subgroups = List.copyOf(subgroups);
    Require.intact(estimand != null && variable != null && arms.size() > 1 && reference >= 0
        && reference < arms.size() && target >= NONE && target < arms.size(), "cells");
  }

  public static Cells of(Data data, Options options) {
    int treated = options.treated().isPresent() ? Require.among(options.treated().get(), data.armNames(), "treated")
        : 1 - data.reference();
    int target = switch (options.estimand()) {
      case ATT -> treated;
      case ATC -> data.reference();
      case ATE, ATO -> NONE;
    };
    Cells cells = new Cells(options.estimand(), data.armNames(), data.reference(), target, data.subgroupVariable(),
        data.subgroupNames(), data.horizons().orElse(null));
    Require.atMost(cells.count(), Limits.CELLS, "cells (arms times subgroups times horizons)");
    return cells;
  }

  public int armCount() {
    return arms.size();
  }

  public int groupCount() {
    return Math.max(1, subgroups.size());
  }

  public int horizonCount() {
    return horizons == null ? 1 : horizons.times().size();
  }

  public int countAtHorizon() {
    return armCount() * groupCount();
  }

  public int count() {
    return countAtHorizon() * horizonCount();
  }

  public int arm(int cell) {
    return cell % armCount();
  }

  public int group(int cell) {
    return cell / armCount() % groupCount();
  }

  /** The position of a cell's horizon. */
  public int horizon(int cell) {
    return cell / countAtHorizon();
  }

  /** The time of a horizon; NaN if there are none. */
  public double time(int horizon) {
    return horizons == null ? Double.NaN : horizons.times().get(horizon);
  }

  /** The name of a cell's subgroup; empty if there are none. */
  public String subgroup(int cell) {
    return subgroups.isEmpty() ? "" : subgroups.get(group(cell));
  }

  /** The cell that this one is compared with. */
  public int referenceOf(int cell) {
    return cell - arm(cell) + reference;
  }

  public int termCount() {
    return count() - count() / armCount();
  }

  /** The cell that a term sets against its reference. */
  public int cellOf(int term) {
    int other = term % (armCount() - 1);
    return term / (armCount() - 1) * armCount() + (other < reference ? other : other + 1);
  }

  /** The arms whose chances are the propensity scores: of two, the treated alone. */
  public int[] scoredArms() {
    int[] scored = new int[armCount() == 2 ? 1 : armCount()];
    for (int k = 0; k < scored.length; k++) {
      scored[k] = armCount() == 2 ? 1 - reference : k;
    }
    return scored;
  }

  /** As in "the treated arm", without the article. */
  public String describeArm(int arm) {
    return armCount() > 2 ? "arm \"" + arms.get(arm) + "\"" : arm == reference ? "control arm" : "treated arm";
  }

  public String describe(int cell) {
    return describeArm(arm(cell)) + describeWhere(cell) + describeHorizon(horizon(cell));
  }

  /** Several cells, each with its article. The horizons of one arm and subgroup are given together. */
  public String describe(IntPredicate wanted) {
    List<String> parts = new ArrayList<>();
    for (int first = 0; first < countAtHorizon(); first++) {
      List<String> times = IntStream.iterate(first, cell -> cell < count(), cell -> cell + countAtHorizon())
          .filter(wanted).mapToObj(cell -> horizons == null ? "" : Names.number(time(horizon(cell)))).toList();
      if (!times.isEmpty()) {
        String when = horizons == null ? "" : (times.size() == 1 ? " at time " : " at times ") + Names.listed(times);
        parts.add("the " + describeArm(arm(first)) + describeWhere(first) + when);
      }
    }
    return parts.isEmpty() ? "" : Names.listed(parts);
  }

  private String describeWhere(int cell) {
    return subgroups.isEmpty() ? "" : " where " + describeGroup(group(cell));
  }

  /** As in " at time 24"; empty if there are no horizons. */
  public String describeHorizon(int horizon) {
    return horizons == null ? "" : " at time " + Names.number(time(horizon));
  }

  public String describeGroup(int group) {
    return variable + " = " + subgroups.get(group);
  }

  /** The term's coefficients on the cells. */
  public double[] coefficients(int term) {
    return difference(cellOf(term), referenceOf(cellOf(term)));
  }

  public String termName(int term) {
    return differenceName(cellOf(term), referenceOf(cellOf(term)));
  }

  public List<Contrast> terms() {
    List<Contrast> terms = new ArrayList<>();
    for (int term = 0; term < termCount(); term++) {
      terms.add(Contrast.of(termName(term), coefficients(term)));
    }
    return terms;
  }

  /** Each arm against every earlier one, within each subgroup. Two arms have their one term. */
  public List<Contrast> pairwise() {
    if (armCount() == 2) {
      return terms();
    }
    List<Contrast> pairs = new ArrayList<>();
    for (int earlier = 0; earlier < count(); earlier++) {
      for (int cell = earlier + 1; arm(cell) > 0; cell++) {
        pairs.add(Contrast.of(differenceName(cell, earlier), difference(cell, earlier)));
      }
    }
    return pairs;
  }

  /** Each term of a later subgroup less the same term of the first. */
  public List<Contrast> betweenGroups() {
    if (subgroups.size() < 2) {
      throw new PelateException(Code.UNSUPPORTED,
          Spelling.of("There are no subgroups to compare. Fit again with `by`."));
    }
    List<Contrast> contrasts = new ArrayList<>();
    for (int term = 0; term < termCount(); term++) {
      int cell = cellOf(term);
      int first = cell - group(cell) * armCount();
      if (cell != first) {
        double[] coefficients = coefficients(term);
        coefficients[first] = -1;
        coefficients[referenceOf(first)] = 1;
        contrasts.add(Contrast.of(termName(term).replace(describeGroup(group(cell)),
            describeGroup(group(cell)) + " vs " + subgroups.get(0)), coefficients));
      }
    }
    return contrasts;
  }

  private double[] difference(int cell, int other) {
    double[] coefficients = new double[count()];
    coefficients[cell] = 1;
    coefficients[other] = -1;
    return coefficients;
  }

  private String differenceName(int cell, int other) {
    String name = armCount() == 2 ? estimand.name() : arms.get(arm(cell)) + " vs " + arms.get(arm(other));
    return name + (subgroups.isEmpty() ? "" : ", " + describeGroup(group(cell)))
        + (horizonCount() == 1 ? "" : ", horizon = " + Names.number(time(horizon(cell))));
  }
}
