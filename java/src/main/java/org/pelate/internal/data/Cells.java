package org.pelate.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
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
import org.pelate.spec.Options;

/**
 * What is estimated. A cell is one arm in one subgroup at one of the {@link Points}, and a term is a cell against the
 * same cell of the reference arm. Both are ordered by point, then subgroup, then arm. It is part of the stored formats.
 *
 * <p>A dose has one arm and no reference. Its cells are the coefficients of its curve, and its terms are those cells
 * themselves, after the intercept.
 *
 * @param target the arm whose rows are the target population, or {@link #NONE}
 * @param variable what divides the rows into subgroups
 * @param subgroups their names; empty if all rows are one group
 */
public record Cells(Estimand estimand, List<String> arms, int reference, int target, String variable,
    List<String> subgroups, Points points) {
  public static final int NONE = -1;

  public Cells {
    arms = List.copyOf(arms);
    subgroups = List.copyOf(subgroups);
    Require.intact(estimand != null && variable != null && points != null && !arms.isEmpty()
        && (arms.size() > 1 ? reference >= 0 : reference == NONE && points.hasBasis() && subgroups.isEmpty())
        && reference < arms.size() && target >= NONE && target < arms.size(), "cells");
  }

  public static Cells of(Data data, Options options, boolean[] used) {
    int treated = options.treated().isPresent() ? Require.among(options.treated().get(), data.armNames(), "treated")
        : 1 - data.reference();
    int target = switch (options.estimand()) {
      case ATT -> treated;
      case ATC -> data.reference();
      case ATE, ATO -> NONE;
    };
    int groups = data.armNames().size() * Math.max(1, data.subgroupNames().size());
    int reference = data.dose().isPresent() ? NONE : data.reference();
    Cells cells = new Cells(options.estimand(), data.armNames(), reference, target, data.subgroupVariable(),
        data.subgroupNames(), Points.of(data, options.quantity(), used, groups));
    requireFew(cells.count());
    return cells;
  }

  public static void requireFew(long count) {
    Require.atMost(count, Limits.CELLS, "cells (arms times subgroups times horizons, outcomes or the like)");
  }

  /** These cells, and after them those of a curve's grid. */
  public Cells withGrid() {
    return points.grid().isEmpty() ? this : at(points.withGrid());
  }

  /** The same arms and subgroups at other points. */
  public Cells at(Points others) {
    return new Cells(estimand, arms, reference, target, variable, subgroups, others);
  }

  public boolean ofDose() {
    return reference == NONE;
  }

  public int armCount() {
    return arms.size();
  }

  public int groupCount() {
    return Math.max(1, subgroups.size());
  }

  public int pointCount() {
    return points.count();
  }

  public int setCount() {
    return points.setCount();
  }

  public int countAtPoint() {
    return armCount() * groupCount();
  }

  public int count() {
    return countAtPoint() * pointCount();
  }

  public int arm(int cell) {
    return cell % armCount();
  }

  public int group(int cell) {
    return cell / armCount() % groupCount();
  }

  public int point(int cell) {
    return cell / countAtPoint();
  }

  /** The position of the set of weights that a cell rests on. */
  public int set(int cell) {
    return setCount() == 1 ? 0 : point(cell);
  }

  /** The first cell that has the same weights as this one. */
  public int weighting(int cell) {
    return cell % weightingCount();
  }

  public int weightingCount() {
    return countAtPoint() * setCount();
  }

  /** The name of a cell's subgroup; empty if there are none. */
  public String subgroup(int cell) {
    return subgroups.isEmpty() ? "" : subgroups.get(group(cell));
  }

  /** The cell that this one is compared with; {@link #NONE} for a dose. */
  public int referenceOf(int cell) {
    return ofDose() ? NONE : cell - arm(cell) + reference;
  }

  /** How many terms have a reference cell, which is all or none. */
  public int comparisonCount() {
    return ofDose() ? 0 : termCount();
  }

  /** A term, from the cells' values on the scale of their link. */
  public double term(int term, IntToDoubleFunction value) {
    int cell = cellOf(term);
    return value.applyAsDouble(cell) - (ofDose() ? 0 : value.applyAsDouble(referenceOf(cell)));
  }

  public int termCount() {
    return count() - (ofDose() ? 1 : count() / armCount());
  }

  /** The cell that a term sets against its reference. */
  public int cellOf(int term) {
    if (ofDose()) {
      return term + 1;
    }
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
    if (ofDose()) {
      return "sample";
    }
    return armCount() > 2 ? "arm \"" + arms.get(arm) + "\"" : arm == reference ? "control arm" : "treated arm";
  }

  public String describe(int cell) {
    return describeArmAndGroup(cell) + describeSet(set(cell));
  }

  public String describeArmAndGroup(int cell) {
    return describeArm(arm(cell)) + (subgroups.isEmpty() ? "" : " where " + describeGroup(group(cell)));
  }

  /** Several cells, each with its article. The sets of one arm and subgroup are given together. */
  public String describe(IntPredicate wanted) {
    List<String> parts = new ArrayList<>();
    for (int first = 0; first < countAtPoint(); first++) {
      List<Integer> sets = IntStream.iterate(first, cell -> cell < count(), cell -> cell + countAtPoint())
          .filter(wanted).mapToObj(this::set).distinct().toList();
      if (!sets.isEmpty()) {
        parts.add("the " + describeArmAndGroup(first) + points.describeSets(sets));
      }
    }
    return parts.isEmpty() ? "" : Names.listed(parts);
  }

  /** As in " at time 24"; often empty. */
  public String describeSet(int set) {
    return points.describeSets(List.of(set));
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

  /** The terms of a curve but its intercepts. */
  public List<Contrast> slopes() {
    if (!points.hasBasis()) {
      throw new PelateException(Code.UNSUPPORTED, "There is no curve whose slopes could be tested. Fit one first.");
    }
    return List.copyOf(terms().subList(ofDose() ? 0 : termCount() / pointCount(), termCount()));
  }

  /** Each arm against every earlier one, within each subgroup. Two arms have their one term. */
  public List<Contrast> pairwise() {
    if (armCount() <= 2) {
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
          subgroups.isEmpty() ? Spelling.of("There are no subgroups to compare. Fit again with `by`.")
              : "Only one subgroup has an estimate, so there are none to compare. Form larger subgroups.");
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
    if (other != NONE) {
      coefficients[other] = -1;
    }
    return coefficients;
  }

  private String differenceName(int cell, int other) {
    boolean isOnlyCurve = points.hasBasis() && countAtPoint() <= 2;
    return isOnlyCurve ? points.label(point(cell)) : comparisonName(cell, other) + points.inName(point(cell));
  }

  private String comparisonName(int cell, int other) {
    String name = armCount() == 2 ? estimand.name() : arms.get(arm(cell)) + " vs " + arms.get(arm(other));
    return name + (subgroups.isEmpty() ? "" : ", " + describeGroup(group(cell)));
  }

  /** The name of a cell's term, without its point. */
  public String comparisonName(int cell) {
    return ofDose() ? "dose" : comparisonName(cell, referenceOf(cell));
  }
}
