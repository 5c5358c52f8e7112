package org.pelate.spec;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.pelate.error.Limits;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;

/**
 * What to estimate, and how. Immutable. The defaults are the average treatment effect as a difference, by
 * {@link Method#MCP} with the {@link Inference#JACKKNIFE}, at level 0.95, with every covariate in a logistic propensity
 * model and in linear outcome models.
 */
public final class Options {
  private final OptionValues values;

  private Options(OptionValues values) {
    this.values = values;
  }

  /** Starts from the defaults. */
  public static Builder builder() {
    return new Builder(new OptionValues());
  }

  /** Starts from these options. */
  public Builder toBuilder() {
    return new Builder(values.copy());
  }

  /** Returns the estimator. */
  public Method method() {
    return values.method;
  }

  /** Returns the inference. */
  public Inference inference() {
    return values.inference;
  }

  /** Returns the family of the outcome models. */
  public Family family() {
    return values.family;
  }

  /** Returns the link of the propensity models. */
  public Link link() {
    return values.link;
  }

  /** Returns the estimand. */
  public Estimand estimand() {
    return values.estimand;
  }

  /** Returns what is estimated of each arm. */
  public Quantity quantity() {
    return values.quantity;
  }

  /** Returns the effect scale. */
  public Effect effect() {
    return values.effect;
  }

  /** Returns the arm whose rows are the target of the ATT, if one was named. */
  public Optional<String> treated() {
    return Optional.ofNullable(values.treated);
  }

  /** Returns how the likelihood ratio weighs the cells. */
  public Shares shares() {
    return values.shares;
  }

  /** Returns how the propensity model is fitted. */
  public Learner propensityLearner() {
    return values.propensityLearner;
  }

  /** Returns how the outcome models are fitted. */
  public Learner outcomeLearner() {
    return values.outcomeLearner;
  }

  /** Returns the number of folds in which trees are cross-fitted. */
  public int folds() {
    return values.folds;
  }

  /** Returns each row's fold, if the folds were assigned. */
  public Optional<IntBuffer> foldOfRow() {
    return Optional.ofNullable(values.foldOfRow).map(labels -> IntBuffer.wrap(labels).asReadOnlyBuffer());
  }

  /** Returns the number of splits into folds. */
  public int repeats() {
    return values.repeats;
  }

  /** Returns whether learned models are refitted on the columns that matter most. */
  public boolean refit() {
    return values.refit;
  }

  /** Returns when regressions are checked against learned models. */
  public Check check() {
    return values.check;
  }

  /** Returns the settings of the trees. */
  public Boosting boosting() {
    return values.boosting;
  }

  /** Returns the covariates of each propensity model that was added. */
  public List<List<String>> propensityModels() {
    return values.propensityModels;
  }

  /** Returns the covariates of each outcome model that was added. */
  public List<List<String>> outcomeModels() {
    return values.outcomeModels;
  }

  /** Returns the covariates that are balanced exactly. */
  public List<String> calibrated() {
    return values.calibrated;
  }

  /** Returns the covariates of the model for being seen, if they were named. */
  public Optional<List<String>> dropout() {
    return Optional.ofNullable(values.dropout);
  }

  /** Returns the covariates of the model for being in the study, if they were named. */
  public Optional<List<String>> selection() {
    return Optional.ofNullable(values.selection);
  }

  /** Returns the target population's means, by covariate; often none. */
  public Map<String, Double> targetMeans() {
    return values.targetMeans;
  }

  /** Returns the lowest propensity score that is kept; 0 without trimming. */
  public double trimLower() {
    return values.trimLower;
  }

  /** Returns the highest propensity score that is kept; 1 without trimming. */
  public double trimUpper() {
    return values.trimUpper;
  }

  /** Returns the confidence level. */
  public double level() {
    return values.level;
  }

  /** Returns the number of bootstrap replicates. */
  public int replicates() {
    return values.resamples == null ? values.replicates : values.resamples.length;
  }

  /** Returns the seed of the bootstrap and of the trees. */
  public long seed() {
    return values.seed;
  }

  /** Returns the row indices of one replicate, if resamples were supplied. */
  public Optional<IntBuffer> resample(int replicate) {
    return values.resamples == null
        ? Optional.empty() : Optional.of(IntBuffer.wrap(values.resamples[replicate]).asReadOnlyBuffer());
  }

  /** Returns the most threads to use. */
  public int threads() {
    return values.threads;
  }

  /** Returns the solvers' tolerance. */
  public double tolerance() {
    return values.tolerance;
  }

  /** Returns the solvers' iteration limit. */
  public int maxIterations() {
    return values.maxIterations;
  }

  /** Returns the most rows or clusters for which the jackknife refits without every one. */
  public int exactJackknifeLimit() {
    return values.exactJackknifeLimit;
  }

  /**
   * Returns which of "replicates", "seed", "folds", "repeats", "refit", "boosting" and "exactJackknifeLimit" were set,
   * and not left to their defaults.
   */
  public Set<String> chosen() {
    return values.chosen;
  }

  /** Collects options, checking each as it comes. Not safe for use by several threads. */
  public static final class Builder {
    private final OptionValues values;

    private Builder(OptionValues values) {
      this.values = values;
    }

    /** Sets the estimator. */
    public Builder method(Method value) {
      values.method = Require.present(value, "method");
      return this;
    }

    /** Sets the inference. */
    public Builder inference(Inference value) {
      values.inference = Require.present(value, "inference");
      return this;
    }

    /** Sets the family of the outcome models. The outcome must lie in its range. */
    public Builder family(Family value) {
      values.family = Require.present(value, "family");
      return this;
    }

    /** Sets the link of the propensity models. */
    public Builder link(Link value) {
      values.link = Require.present(value, "link");
      return this;
    }

    /** Sets the estimand. */
    public Builder estimand(Estimand value) {
      values.estimand = Require.present(value, "estimand");
      return this;
    }

    /** Sets what is estimated of each arm. */
    public Builder quantity(Quantity value) {
      values.quantity = Require.present(value, "quantity");
      return this;
    }

    /** Sets the effect scale. */
    public Builder effect(Effect value) {
      values.effect = Require.present(value, "effect");
      return this;
    }

    /** Names the arm whose rows are the target of the ATT. With three or more arms the ATT needs it. */
    public Builder treated(String arm) {
      values.treated = Require.present(arm, "treated");
      return this;
    }

    /** Sets how the likelihood ratio weighs the cells. */
    public Builder shares(Shares value) {
      values.shares = Require.present(value, "shares");
      return this;
    }

    /** Sets how every model is fitted that the method needs and the data do not supply. */
    public Builder learner(Learner value) {
      return learners(value, value);
    }

    /** Sets that for the propensity model and for the outcome models apart. */
    public Builder learners(Learner ofPropensity, Learner ofOutcome) {
      Require.present(ofOutcome, "learner");
      values.propensityLearner = Require.present(ofPropensity, "learner");
      values.outcomeLearner = ofOutcome;
      return this;
    }

    /** Sets the number of folds in which trees are cross-fitted; 5 by default. */
    public Builder folds(int value) {
      values.folds = Require.count(value, 2, Limits.FOLDS, "folds");
      values.foldOfRow = null;
      return chose("folds");
    }

    /** Assigns the folds instead: rows with the same label form one, and a cluster must lie in one. */
    public Builder foldOfRow(int[] labels) {
      values.foldOfRow = Require.present(labels, "folds").clone();
      return chose("folds");
    }

    /**
     * Sets the number of splits into folds; 1 by default. Each term is then the median over the splits, and its
     * variance includes their spread. Values by row are those of the split that is nearest the medians.
     */
    public Builder repeats(int value) {
      values.repeats = Require.count(value, 1, Limits.FOLDS, "repeats");
      return chose("repeats");
    }

    /**
     * Sets whether learned models get one unshrunk refit on the few columns that predict the outcome or the arm best.
     * By default they do, as intervals cover too little in small samples without it.
     */
    public Builder refit(boolean value) {
      values.refit = value;
      return chose("refit");
    }

    /** Sets when regressions are checked against learned models. */
    public Builder check(Check value) {
      values.check = Require.present(value, "check");
      return this;
    }

    /** Sets the settings of the trees. */
    public Builder boosting(Boosting value) {
      values.boosting = Require.present(value, "boosting");
      return chose("boosting");
    }

    /** Adds a propensity model with an intercept and these covariates. Only {@link Method#MR} takes several. */
    public Builder addPropensityModel(String... covariates) {
      values.propensityModels = with(values.propensityModels, Require.elements(covariates, "propensity model"));
      return this;
    }

    /** Adds an outcome model, fitted in each arm. Only {@link Method#MCP} and {@link Method#MR} take several. */
    public Builder addOutcomeModel(String... covariates) {
      values.outcomeModels = with(values.outcomeModels, Require.elements(covariates, "outcome model"));
      return this;
    }

    /** Drops a propensity model, by its position from 0. If none is left, the default is back. */
    public Builder removePropensityModel(int index) {
      values.propensityModels = without(values.propensityModels, index);
      return this;
    }

    /** The same for an outcome model. */
    public Builder removeOutcomeModel(int index) {
      values.outcomeModels = without(values.outcomeModels, index);
      return this;
    }

    /** Balances these covariates exactly. For the likelihood-ratio methods. */
    public Builder calibrate(String... covariates) {
      values.calibrated = Require.elements(covariates, "calibrate");
      return this;
    }

    /**
     * Names the covariates that say why outcomes are unseen. Missing ones get a logit on these and the arm, by default
     * on all. Censored times get a Cox model stratified by arm, and by default Kaplan and Meier's estimate.
     */
    public Builder dropout(String... covariates) {
      values.dropout = Require.elements(covariates, "dropout");
      return this;
    }

    /**
     * Names the covariates of the logit that tells the study's rows from those of a {@link Data.Builder#target}. By
     * default they are those of the first outcome model, or else all.
     */
    public Builder selection(String... covariates) {
      values.selection = Require.elements(covariates, "selection");
      return this;
    }

    /**
     * Carries the effect to a population of which only these means are known, as from a published table. Each arm's
     * weights are calibrated to them, and they are taken as exact. No outcome model is fitted.
     */
    public Builder targetMeans(Map<String, Double> means) {
      Require.present(means, "targetMeans").forEach((name, mean) -> Require.that(
          name != null && mean != null && Double.isFinite(mean), "targetMeans", means, "finite numbers with names"));
      values.targetMeans = Collections.unmodifiableMap(new TreeMap<>(means));
      return this;
    }

    /**
     * Drops the rows that any propensity model scores outside this range, then refits on the rest. With three or more
     * arms, every arm's chance must lie in it.
     */
    public Builder trim(double lower, double upper) {
      Require.that(lower >= 0 && lower < upper && upper <= 1, "trim", lower + " to " + upper,
          "a range within 0 to 1, such as 0.05 to 0.95");
      values.trimLower = lower;
      values.trimUpper = upper;
      return this;
    }

    /** Sets the confidence level. */
    public Builder level(double value) {
      values.level = Require.level(value);
      return this;
    }

    /** Sets the number of bootstrap replicates, B; 1000 by default. */
    public Builder replicates(int value) {
      values.replicates = Require.count(value, 2, Limits.REPLICATES, Spelling.of("B"));
      return chose("replicates");
    }

    /**
     * Sets the seed of the bootstrap and of the trees; 0 by default. It gives the same bits on any number of threads.
     */
    public Builder seed(long value) {
      values.seed = value;
      return chose("seed");
    }

    /** Supplies the bootstrap's resamples in place of B and a seed: for each, as many indices from 0 as rows. */
    public Builder resamples(int[][] rows) {
      int[][] copied = new int[Require.present(rows, "resamples").length][];
      Require.count(copied.length, 2, Limits.REPLICATES, Spelling.of("B"));
      for (int replicate = 0; replicate < copied.length; replicate++) {
        copied[replicate] = Require.present(rows[replicate], "resamples").clone();
      }
      values.resamples = copied;
      return this;
    }

    /** Sets the most threads to use; one for each processor by default. Fewer run if the heap is short. */
    public Builder threads(int value) {
      values.threads = Require.count(value, 1, Limits.THREADS, "threads");
      return this;
    }

    /** Sets the root-mean-square error allowed in linear predictors and log weights; 1e-8 by default. */
    public Builder tolerance(double value) {
      Require.that(value >= 1e-12 && value <= 1e-3, "tolerance", value, "a number from 1e-12 to 1e-3");
      values.tolerance = value;
      return this;
    }

    /** Sets the steps after which a solver gives up; 200 by default. */
    public Builder maxIterations(int value) {
      values.maxIterations = Require.count(value, 1, Integer.MAX_VALUE, Spelling.of("max_iterations"));
      return this;
    }

    /**
     * Sets the most rows or clusters for which the jackknife refits without every one. Beyond it, a sample of exact
     * refits corrects the one-step deletions of the rest. By default it is 1000, or fewer where the rows are many.
     */
    public Builder exactJackknifeLimit(int value) {
      values.exactJackknifeLimit = Require.count(value, 0, Integer.MAX_VALUE, Spelling.of("exact_jackknife_limit"));
      return chose("exactJackknifeLimit");
    }

    /** Returns the options. Whether they suit each other and the data is checked when they are used. */
    public Options build() {
      return new Options(values.copy());
    }

    private Builder chose(String name) {
      values.choose(name);
      return this;
    }

    private static List<List<String>> with(List<List<String>> models, List<String> model) {
      List<List<String>> all = new ArrayList<>(models);
      all.add(model);
      return List.copyOf(all);
    }

    private static List<List<String>> without(List<List<String>> models, int index) {
      Require.that(!models.isEmpty(), "index", index, "that of a model that was added, and there is none");
      List<List<String>> rest = new ArrayList<>(models);
      rest.remove(Require.position(index, models.size(), "index"));
      return List.copyOf(rest);
    }
  }
}
