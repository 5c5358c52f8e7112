package org.pelate.spec;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pelate.error.Limits;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.check.Require;

/**
 * The rows of an observational study. Immutable: the builder copies every array, and the accessors return read-only
 * views. Error messages count rows from 1.
 */
public final class Data {
  private final String outcomeName;
  private final double[] outcome;
  private final int[] treatment;
  private final Map<String, double[]> covariates;
  private final double[] weights;
  private final int[] clusters;
  private final double[] propensity;
  private final double[] treatedPredictions;
  private final double[] controlPredictions;

  private Data(Builder builder) {
    outcomeName = builder.outcomeName;
    outcome = builder.outcome;
    treatment = builder.treatment;
    covariates = new LinkedHashMap<>(builder.covariates);
    weights = builder.weights;
    clusters = builder.clusters;
    propensity = builder.propensity;
    treatedPredictions = builder.treatedPredictions;
    controlPredictions = builder.controlPredictions;
  }

  /**
   * Starts a data set.
   *
   * @param outcome the observed outcome of each row
   * @param treatment 1 for a treated row and 0 for a control
   */
  public static Builder builder(double[] outcome, int[] treatment) {
    return new Builder(outcome, treatment);
  }

  /** Returns the number of rows. */
  public int rows() {
    return outcome.length;
  }

  /** Returns what messages call the outcome. */
  public String outcomeName() {
    return outcomeName;
  }

  /** Returns the outcomes. */
  public DoubleBuffer outcome() {
    return view(outcome);
  }

  /** Returns the treatment indicators. */
  public IntBuffer treatment() {
    return view(treatment);
  }

  /** Returns the covariates' names, in the order in which they were added. */
  public List<String> covariateNames() {
    return List.copyOf(covariates.keySet());
  }

  /** Returns one covariate. */
  public DoubleBuffer covariate(String name) {
    double[] values = covariates.get(name);
    if (values == null) {
      throw new PelateException(Code.ARGUMENT,
          "The data have no covariate `" + name + "`. Use one of " + covariates.keySet() + ".");
    }
    return view(values);
  }

  /** Returns the sampling weights, if any. */
  public Optional<DoubleBuffer> weights() {
    return Optional.ofNullable(view(weights));
  }

  /** Returns the cluster labels, if any. */
  public Optional<IntBuffer> clusters() {
    return Optional.ofNullable(view(clusters));
  }

  /** Returns the supplied propensity scores, if any. */
  public Optional<DoubleBuffer> propensity() {
    return Optional.ofNullable(view(propensity));
  }

  /** Returns the supplied predictions under treatment, if any. */
  public Optional<DoubleBuffer> treatedPredictions() {
    return Optional.ofNullable(view(treatedPredictions));
  }

  /** Returns the supplied predictions under control, if any. */
  public Optional<DoubleBuffer> controlPredictions() {
    return Optional.ofNullable(view(controlPredictions));
  }

  private static DoubleBuffer view(double[] values) {
    return values == null ? null : DoubleBuffer.wrap(values).asReadOnlyBuffer();
  }

  private static IntBuffer view(int[] values) {
    return values == null ? null : IntBuffer.wrap(values).asReadOnlyBuffer();
  }

  /** Collects columns, checking each as it comes. Not safe for use by several threads. */
  public static final class Builder {
    /** Squares and sums of anything larger would overflow. */
    private static final double LARGEST = 1e140;

    private final int rows;
    private final double[] outcome;
    private final int[] treatment;
    private final Map<String, double[]> covariates = new LinkedHashMap<>();
    private String outcomeName = "outcome";
    private double[] weights;
    private int[] clusters;
    private double[] propensity;
    private double[] treatedPredictions;
    private double[] controlPredictions;

    private Builder(double[] outcome, int[] treatment) {
      rows = Require.present(outcome, "outcome").length;
      Require.atMost(rows, Limits.ROWS, "rows");
      this.outcome = copy(outcome, "outcome");
      this.treatment = copy(treatment, "treatment");
      for (int row = 0; row < rows; row++) {
        if (this.treatment[row] != 0 && this.treatment[row] != 1) {
          throw badValue("treatment", this.treatment[row], row, "Code the treated as 1 and the controls as 0.");
        }
      }
    }

    /** Sets what messages call the outcome. */
    public Builder outcomeName(String name) {
      outcomeName = Require.present(name, "outcomeName");
      return this;
    }

    /** Adds a numeric covariate. Code a factor as dummies; every model has an intercept of its own. */
    public Builder covariate(String name, double[] values) {
      if (covariates.containsKey(Require.present(name, "name"))) {
        throw new PelateException(Code.DATA, "There are two covariates named `" + name + "`. Rename one.");
      }
      Require.atMost(covariates.size() + 1L, Limits.COLUMNS, "covariate columns");
      covariates.put(name, copy(values, name));
      return this;
    }

    /** Sets sampling weights. Their scale changes nothing, and a row of weight 0 is left out. */
    public Builder weights(double[] values) {
      double[] copied = copy(values, "weights");
      for (int row = 0; row < rows; row++) {
        if (copied[row] < 0) {
          throw badValue("weights", copied[row], row, "Sampling weights cannot be negative; correct or drop the row.");
        }
      }
      weights = copied;
      return this;
    }

    /** Sets cluster labels. Rows with the same label may be dependent, and are deleted or resampled together. */
    public Builder clusters(int[] labels) {
      clusters = copy(labels, "cluster");
      return this;
    }

    /** Supplies propensity scores in place of a model. They are held fixed in inference. */
    public Builder propensity(double[] scores) {
      double[] copied = copy(scores, "propensity");
      for (int row = 0; row < rows; row++) {
        if (copied[row] < Math.ulp(0.5) || copied[row] >= 1) {
          throw badValue("propensity", copied[row], row,
              "Scores must lie strictly between 0 and 1; bound them or drop the row.");
        }
      }
      propensity = copied;
      return this;
    }

    /** Supplies each row's predicted outcomes in place of outcome models. They are held fixed in inference. */
    public Builder predictions(double[] treated, double[] control) {
      double[] copied = copy(treated, "predictions");
      controlPredictions = copy(control, "predictions");
      treatedPredictions = copied;
      return this;
    }

    /** Returns the data set. */
    public Data build() {
      return new Data(this);
    }

    private int[] copy(int[] values, String name) {
      checkLength(Require.present(values, name).length, name);
      return values.clone();
    }

    private double[] copy(double[] values, String name) {
      checkLength(Require.present(values, name).length, name);
      double[] copied = values.clone();
      for (int row = 0; row < rows; row++) {
        if (!(Math.abs(copied[row]) <= LARGEST)) {
          throw badValue(name, copied[row], row, Double.isFinite(copied[row])
              ? "That is too large to compute with; use other units."
              : "Values must be finite; correct or drop the row.");
        }
      }
      return copied;
    }

    private void checkLength(int length, String name) {
      if (length != rows) {
        throw new PelateException(Code.DATA,
            "`" + name + "` has " + length + " values and the outcome has " + rows + ". Give one for each row.");
      }
    }

    private static PelateException badValue(String name, Number value, int row, String remedy) {
      return new PelateException(Code.DATA, "`" + name + "` is " + value + " in row " + (row + 1) + ". " + remedy);
    }
  }
}
