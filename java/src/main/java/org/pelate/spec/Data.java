package org.pelate.spec;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pelate.error.Limits;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.guard.Columns;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.RowFault;
import org.pelate.internal.guard.Ties;

/**
 * The rows of an observational study. Immutable: the builder copies every array, and the accessors return read-only
 * views. Error messages count rows from 1.
 */
public final class Data {
  private final Builder values;

  private Data(Builder values) {
    this.values = values;
  }

  /**
   * Starts a data set with two arms, which are named "treated" and "control", in that order.
   *
   * @param outcome the observed outcome of each row
   * @param treatment 1 for a treated row and 0 for a control
   */
  public static Builder builder(double[] outcome, int[] treatment) {
    int[] arms = Require.present(treatment, "treatment").clone();
    for (int row = 0; row < arms.length; row++) {
      if (arms[row] != 0 && arms[row] != 1) {
        throw RowFault.of("treatment", arms[row], row, "Code the treated as 1 and the controls as 0.");
      }
      arms[row] = 1 - arms[row];
    }
    return builder(outcome, arms, List.of("treated", "control"), "control");
  }

  /**
   * Starts a data set with any number of arms.
   *
   * @param outcome the observed outcome of each row
   * @param arms each row's arm, as a position in {@code armNames}
   * @param armNames distinct names, in the order in which results list the arms
   * @param reference the arm that the others are compared with; of two, the controls
   */
  public static Builder builder(double[] outcome, int[] arms, List<String> armNames, String reference) {
    Require.that(Require.present(armNames, "armNames").size() > 1, "armNames", armNames,
        "the names of two or more arms");
    return new Builder(outcome, arms, armNames, reference);
  }

  /**
   * Starts a data set whose treatment is a number, for a dose-response curve. All its rows are in one arm, named "all".
   * The curve is a straight line unless it is given a {@link Builder#basis}.
   */
  public static Builder doseBuilder(double[] outcome, double[] dose) {
    Builder data = new Builder(outcome, new int[Require.present(outcome, "outcome").length], List.of("all"), "all");
    data.dose = data.check.numbers(dose, "dose");
    return data;
  }

  /** Starts from these data. Their columns are shared, not copied. */
  public Builder toBuilder() {
    return new Builder(values);
  }

  /** Returns the number of rows. */
  public int rows() {
    return values.rows;
  }

  /** Returns what messages call the outcome. */
  public String outcomeName() {
    return values.outcomeName;
  }

  /** Returns what messages call the treatment. */
  public String treatmentName() {
    return values.treatmentName;
  }

  /** Returns the outcomes, with NaN for a missing one. */
  public DoubleBuffer outcome() {
    return view(values.outcome);
  }

  /** Returns the outcomes after the first; often none. */
  public List<Outcome> furtherOutcomes() {
    return values.furtherOutcomes;
  }

  /** Returns each row's time at risk, if the outcomes are counts over that time. */
  public Optional<DoubleBuffer> exposure() {
    return Optional.ofNullable(view(values.exposure));
  }

  /** Returns each row's status, if the outcomes are times to an event. */
  public Optional<IntBuffer> status() {
    return Optional.ofNullable(view(values.status));
  }

  /** Returns the horizons, if the outcomes are times to an event and have any. */
  public Optional<Horizons> horizons() {
    return Optional.ofNullable(values.horizons);
  }

  /** Returns the treatment indicators: 0 in the reference arm, and 1 in any other. */
  public IntBuffer treatment() {
    int[] treatment = new int[values.rows];
    for (int row = 0; row < treatment.length; row++) {
      treatment[row] = values.arms[row] == values.reference ? 0 : 1;
    }
    return view(treatment);
  }

  /** Returns each row's arm, as a position in {@link #armNames()}. */
  public IntBuffer arms() {
    return view(values.arms);
  }

  /** Returns each row's dose, if the treatment is one. */
  public Optional<DoubleBuffer> dose() {
    return Optional.ofNullable(view(values.dose));
  }

  /** Returns the columns of a curve's basis by name, in their order; none if no curve is asked for. */
  public Map<String, DoubleBuffer> basis() {
    Map<String, DoubleBuffer> columns = new LinkedHashMap<>();
    values.basis.forEach((name, column) -> columns.put(name, view(column)));
    return columns.isEmpty() && values.dose != null ? Map.of(values.treatmentName, view(values.dose)) : columns;
  }

  /** Returns the arms' names. */
  public List<String> armNames() {
    return values.armNames;
  }

  /** Returns the position of the arm that the others are compared with. */
  public int reference() {
    return values.reference;
  }

  /** Returns each row's subgroup, as a position in {@link #subgroupNames()}, if there are subgroups. */
  public Optional<IntBuffer> subgroups() {
    return Optional.ofNullable(view(values.subgroups));
  }

  /** Returns the name of what divides the rows into subgroups; empty if nothing does. */
  public String subgroupVariable() {
    return values.subgroupVariable;
  }

  /** Returns the subgroups' names; empty if there are none. */
  public List<String> subgroupNames() {
    return values.subgroupNames;
  }

  /** Returns the covariates' names, in the order in which they were added. */
  public List<String> covariateNames() {
    return List.copyOf(values.covariates.keySet());
  }

  /** Returns one covariate. */
  public DoubleBuffer covariate(String name) {
    double[] column = values.covariates.get(name);
    if (column == null) {
      throw new PelateException(Code.ARGUMENT,
          "The data have no covariate `" + name + "`. Use one of " + values.covariates.keySet() + ".");
    }
    return view(column);
  }

  /** Returns whether a covariate has missing values. */
  public boolean isIncomplete(String name) {
    return values.incomplete.contains(name);
  }

  /** Returns the levels of a covariate that is a factor, whose values are positions among them; otherwise none. */
  public List<String> levels(String name) {
    return values.levels.getOrDefault(name, List.of());
  }

  /** Returns whether any rows are marked as the target population. */
  public boolean hasTargetRows() {
    return values.inTarget != null;
  }

  /** Returns whether a row belongs to the target population, and not to the study. */
  public boolean isTarget(int row) {
    return values.inTarget != null && values.inTarget[Require.position(row, values.rows, "row")];
  }

  /** Returns the sampling weights, if any. */
  public Optional<DoubleBuffer> weights() {
    return Optional.ofNullable(view(values.weights));
  }

  /** Returns the cluster labels, if any. */
  public Optional<IntBuffer> clusters() {
    return Optional.ofNullable(view(values.clusters));
  }

  /** Returns how the rows were sampled. */
  public Sampling sampling() {
    return values.sampling;
  }

  /** Returns the supplied propensity scores, if any: the chances of the first arm that is not the reference. */
  public Optional<DoubleBuffer> propensity() {
    return armPropensity(values.treated());
  }

  /** Returns the supplied chances of being in an arm, if any. */
  public Optional<DoubleBuffer> armPropensity(int arm) {
    return column(values.propensities, arm);
  }

  /** Returns the supplied predictions for the first arm that is not the reference, if any. */
  public Optional<DoubleBuffer> treatedPredictions() {
    return armPredictions(values.treated());
  }

  /** Returns the supplied predictions for the reference arm, if any. */
  public Optional<DoubleBuffer> controlPredictions() {
    return armPredictions(values.reference);
  }

  /** Returns the supplied predictions for an arm, if any. The arms of later horizons follow those of the first. */
  public Optional<DoubleBuffer> armPredictions(int arm) {
    return column(values.predictions, arm);
  }

  /** Returns how many columns of predictions were supplied for each arm. */
  public int predictionsPerArm() {
    return values.predictions == null ? 0 : values.predictions.length / values.armNames.size();
  }

  private Optional<DoubleBuffer> column(double[][] byArm, int arm) {
    Require.position(arm, byArm == null ? values.armNames.size() : byArm.length, "arm");
    return byArm == null ? Optional.empty() : Optional.of(view(byArm[arm]));
  }

  private static DoubleBuffer view(double[] column) {
    return column == null ? null : DoubleBuffer.wrap(column).asReadOnlyBuffer();
  }

  private static IntBuffer view(int[] column) {
    return column == null ? null : IntBuffer.wrap(column).asReadOnlyBuffer();
  }

  /** Collects columns, checking each as it comes. Not safe for use by several threads. */
  public static final class Builder {
    private final int rows;
    private final Columns check;
    private final int[] arms;
    private final List<String> armNames;
    private final int reference;
    private final Map<String, double[]> covariates = new LinkedHashMap<>();
    private final Map<String, List<String>> levels = new LinkedHashMap<>();
    private final Set<String> incomplete = new HashSet<>();
    private final Map<String, double[]> basis = new LinkedHashMap<>();
    private double[] outcome;
    private double[] dose;
    private String outcomeName = "outcome";
    private String treatmentName = "treatment";
    private String subgroupVariable = "";
    private List<String> subgroupNames = List.of();
    private int[] subgroups;
    private boolean[] inTarget;
    private List<Outcome> furtherOutcomes = List.of();
    private double[] exposure;
    private int[] status;
    private Horizons horizons;
    private double[] weights;
    private int[] clusters;
    private Sampling sampling = Sampling.SIMPLE;
    private double[][] propensities;
    private double[][] predictions;

    private Builder(double[] outcome, int[] arms, List<String> armNames, String reference) {
      rows = Require.present(outcome, "outcome").length;
      Require.atMost(rows, Limits.ROWS, "rows");
      check = new Columns(rows);
      this.outcome = check.numbers(outcome, "outcome");
      this.armNames = Require.distinct(armNames, "armNames");
      Require.atMost(armNames.size(), Limits.ARMS, "arms");
      this.arms = check.positions(arms, armNames.size(), "treatment");
      this.reference = Require.among(reference, this.armNames, "reference");
    }

    private Builder(Builder other) {
      rows = other.rows;
      check = other.check;
      outcome = other.outcome;
      arms = other.arms;
      armNames = other.armNames;
      reference = other.reference;
      covariates.putAll(other.covariates);
      levels.putAll(other.levels);
      incomplete.addAll(other.incomplete);
      basis.putAll(other.basis);
      dose = other.dose;
      outcomeName = other.outcomeName;
      treatmentName = other.treatmentName;
      subgroupVariable = other.subgroupVariable;
      subgroupNames = other.subgroupNames;
      subgroups = other.subgroups;
      inTarget = other.inTarget;
      furtherOutcomes = other.furtherOutcomes;
      exposure = other.exposure;
      status = other.status;
      horizons = other.horizons;
      weights = other.weights;
      clusters = other.clusters;
      sampling = other.sampling;
      propensities = other.propensities;
      predictions = other.predictions;
    }

    /** Sets what messages call the outcome. */
    public Builder outcomeName(String name) {
      outcomeName = Require.present(name, "outcomeName");
      return this;
    }

    /** Sets what messages call the treatment. */
    public Builder treatmentName(String name) {
      treatmentName = Require.present(name, "treatmentName");
      return this;
    }

    /** Marks the rows whose outcome is missing, whatever number they were given. They stay in the population. */
    public Builder missing(boolean[] isMissing) {
      Require.that(status == null, "missing", "given for times", "left out; censor such rows, or drop them");
      outcome = check.withGaps(outcome, isMissing, "missing");
      return this;
    }

    /**
     * Adds further outcomes. Each gets its own terms, with a joint covariance. The first outcome has the family of the
     * {@link Options}, and a row that is {@link #missing} is so in all of them.
     */
    public Builder furtherOutcomes(Outcome... outcomes) {
      List<Outcome> checked = Require.elements(outcomes, "outcomes");
      checked.forEach(each -> check.length(each.values().remaining(), each.name()));
      furtherOutcomes = checked;
      return this;
    }

    /** Makes the outcomes counts over these times at risk, so that rates are estimated. */
    public Builder exposure(double[] times) {
      exposure = check.within(times, Double.MIN_NORMAL, Double.POSITIVE_INFINITY, "exposure",
          "A time at risk must be above 0; correct or drop the row.");
      return this;
    }

    /**
     * Makes the outcomes times, which are followed to their end: see {@link Quantity}. A row's status is 0 if censored,
     * 1 for the event, and more for a competing one.
     */
    public Builder events(int[] codes) {
      return withEvents(codes, null);
    }

    /** The same, for a comparison at some horizons alone. */
    public Builder events(int[] codes, Horizons when) {
      return withEvents(codes, Require.present(when, "horizons"));
    }

    private Builder withEvents(int[] codes, Horizons when) {
      check.within(outcome, 0, Double.POSITIVE_INFINITY, "time", "A time cannot be negative; correct or drop the row.");
      status = check.positions(codes, Limits.CELLS, "status");
      horizons = when;
      outcome = Ties.settle(outcome, when == null ? List.of() : when.times());
      return this;
    }

    /** Adds a numeric covariate. Every model has an intercept of its own. */
    public Builder covariate(String name, double[] values) {
      if (covariates.containsKey(Require.present(name, "name"))) {
        throw new PelateException(Code.DATA, "There are two covariates named `" + name + "`. Rename one.");
      }
      Require.atMost(covariates.size() + 1L, Limits.COLUMNS, "covariate columns");
      covariates.put(name, check.numbers(values, name));
      return this;
    }

    /**
     * Adds a column to the basis of a curve, which has an intercept of its own. With arms, the columns are functions of
     * covariates, and the terms are the coefficients of the effect's least-squares projection on them. With a dose,
     * they are functions of the dose, and the terms are the coefficients of the dose-response curve.
     */
    public Builder basis(String name, double[] values) {
      Require.that(!basis.containsKey(Require.present(name, "name")), "name", name, "new to the basis");
      basis.put(name, check.numbers(values, name));
      return this;
    }

    /** Adds a numeric covariate with NaN where it is missing. Only boosted trees can take it. */
    public Builder incompleteCovariate(String name, double[] values) {
      covariate(name, Arrays.stream(Require.present(values, name)).map(x -> Double.isNaN(x) ? 0 : x).toArray());
      covariates.put(name, values.clone());
      if (Arrays.stream(values).anyMatch(Double::isNaN)) {
        incomplete.add(name);
      }
      return this;
    }

    /** Adds a covariate of categories, as positions in {@code names}. Regressions get its dummies, trees the whole. */
    public Builder factor(String name, int[] codes, List<String> names) {
      List<String> checked = Require.distinct(names, "levels");
      covariate(name, Arrays.stream(check.positions(codes, checked.size(), name)).asDoubleStream().toArray());
      levels.put(name, checked);
      return this;
    }

    /**
     * Asks for the effects in each subgroup. The subgroups share the working models, and enter each as a factor.
     *
     * @param variable what divides the rows, such as "sex"
     * @param groups each row's subgroup, as a position in {@code names}
     * @param names distinct names, in the order in which results list the subgroups
     */
    public Builder subgroups(String variable, int[] groups, List<String> names) {
      List<String> checked = Require.distinct(names, "subgroup names");
      Require.atMost((long) checked.size() * armNames.size(), Limits.CELLS, "cells (arms times subgroups)");
      subgroups = check.positions(groups, checked.size(), Require.present(variable, "variable"));
      subgroupVariable = variable;
      subgroupNames = checked;
      return this;
    }

    /**
     * Marks the rows that are a sample of another population, to which the effect is carried. Their outcomes and arms
     * are not read, nor are the covariates that only the propensity and dropout models use, so any valid values will
     * do. Their weights have a scale of their own, and they share no cluster with the study.
     */
    public Builder target(boolean[] isTarget) {
      check.length(Require.present(isTarget, "target").length, "target");
      inTarget = isTarget.clone();
      return this;
    }

    /** Sets sampling weights. Their scale changes nothing, and a row of weight 0 is left out. */
    public Builder weights(double[] values) {
      weights = check.within(values, 0, Double.POSITIVE_INFINITY, "weights",
          "Sampling weights cannot be negative; correct or drop the row.");
      return this;
    }

    /** Sets cluster labels. Rows with the same label may be dependent, and are deleted or resampled together. */
    public Builder clusters(int[] labels) {
      clusters = check.labels(labels, "cluster");
      return this;
    }

    /** Sets strata, replicate weights or counts. */
    public Builder sampling(Sampling value) {
      sampling = Require.present(value, "sampling");
      return this;
    }

    /** Supplies the chances of being treated in place of a model, for two arms. They are held fixed in inference. */
    public Builder propensity(double[] scores) {
      double[] complement = Require.present(scores, "propensity").clone();
      for (int row = 0; row < complement.length; row++) {
        complement[row] = 1 - complement[row];
      }
      check.chances(scores, "propensity");
      return armPropensities(ofTwo(scores, complement));
    }

    /** The same for any number of arms: a column of chances for each arm, which add up to 1 in each row. */
    public Builder armPropensities(double[]... byArm) {
      double[][] copied = new double[armCount(byArm, "propensity", 1)][];
      for (int arm = 0; arm < copied.length; arm++) {
        copied[arm] = check.chances(byArm[arm], "propensity");
      }
      check.addUpToOne(copied, "propensity");
      propensities = copied;
      return this;
    }

    /** Supplies each row's predicted outcomes in place of outcome models. They are held fixed in inference. */
    public Builder predictions(double[] treated, double[] control) {
      return armPredictions(ofTwo(treated, control));
    }

    /**
     * The same for any number of arms: a column of predictions for each, and again for each later horizon or outcome.
     * Rates, and times without horizons, may have any number of such sets, all of which are calibrated on.
     */
    public Builder armPredictions(double[]... byArm) {
      int given = Math.max(1, Require.present(byArm, "predictions").length / armNames.size());
      int sets = horizons != null ? horizons.times().size()
          : status != null || exposure != null ? given : 1 + furtherOutcomes.size();
      double[][] copied = new double[armCount(byArm, "predictions", sets)][];
      for (int arm = 0; arm < copied.length; arm++) {
        copied[arm] = check.numbers(byArm[arm], "predictions");
      }
      predictions = copied;
      return this;
    }

    /** Returns the data set. */
    public Data build() {
      return new Data(new Builder(this));
    }

    private int treated() {
      return reference == 0 && dose == null ? 1 : 0;
    }

    private double[][] ofTwo(double[] treated, double[] control) {
      return reference == 0 ? new double[][] {control, treated} : new double[][] {treated, control};
    }

    private int armCount(double[][] byArm, String name, int times) {
      Require.that(Require.present(byArm, name).length == times * armNames.size(), name, byArm.length + " columns",
          times * armNames.size() + ", one for each arm" + (times > 1 ? " at each horizon or outcome" : ""));
      return byArm.length;
    }
  }
}
