package org.pelate.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.data.Arm;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Table;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Convergence;
import org.pelate.spec.Estimand;
import org.pelate.spec.Options;

/** All the models of an analysis, on one sample. Several estimators may share them. */
public final class WorkingModels {
  private final Sample sample;
  private final Options options;
  private final Convergence convergence;
  private final WorkingModels full;
  private final List<Glm> fitted = new ArrayList<>();
  private final List<Predictor> propensity = new ArrayList<>();
  private final List<List<Predictor>> outcome = new ArrayList<>();
  private final List<Predictor> calibrated = new ArrayList<>();

  /** The models of the whole sample, not yet fitted. */
  public WorkingModels(Table table, Options options) {
    this(table, options, new Convergence(options.tolerance(), options.maxIterations()), null);
  }

  private WorkingModels(Table table, Options options, Convergence convergence, WorkingModels full) {
    sample = new Sample(table);
    this.options = options;
    this.convergence = convergence;
    this.full = full;
    addModels(table.columns().propensity(), Response.of(options.link()), null, propensity);
    if (table.suppliedScores() >= 0) {
      propensity.add(new Predictor.Fixed("the supplied propensity scores", table.suppliedScores()));
    }
    for (Arm arm : Arm.BOTH) {
      List<Predictor> models = new ArrayList<>();
      outcome.add(models);
      if (!isTarget(arm)) {
        addModels(table.columns().outcome(), Response.of(options.family()), arm, models);
        if (table.suppliedPredictions(arm) >= 0) {
          models.add(new Predictor.Fixed("the supplied predictions", table.suppliedPredictions(arm)));
        }
      }
    }
    for (String name : table.columns().calibrated()) {
      calibrated.add(new Predictor.Fixed("`" + name + "`", calibrated.size()));
    }
  }

  /** The same models on a sample of their own, for one thread's replicates. They start from this fit. */
  public WorkingModels replica(Convergence replicaConvergence) {
    return new WorkingModels(sample.table(), options, replicaConvergence, this);
  }

  /** Fits every model under the sample's present case weights. */
  public void fit() {
    for (Glm model : fitted) {
      model.fit();
    }
  }

  public Sample sample() {
    return sample;
  }

  public Options options() {
    return options;
  }

  public Convergence convergence() {
    return convergence;
  }

  public List<Glm> fitted() {
    return fitted;
  }

  public List<Predictor> propensity() {
    return propensity;
  }

  public List<Predictor> outcome(Arm arm) {
    return outcome.get(arm.index());
  }

  public List<Predictor> calibrated(Arm arm) {
    return isTarget(arm) ? List.of() : calibrated;
  }

  /** An arm that is itself the target population needs no model and no constraint: its plain mean is the answer. */
  public boolean isTarget(Arm arm) {
    return options.estimand() == (arm == Arm.TREATED ? Estimand.ATT : Estimand.ATC);
  }

  /** Adds each row's hat values in all the models. */
  public void addLeverage(TileVector leverage) {
    for (Glm model : fitted) {
      model.addLeverage(leverage);
    }
  }

  private void addModels(List<List<String>> columnSets, Response response, Arm arm, List<Predictor> models) {
    for (List<String> columns : columnSets) {
      Glm.Form form = new Glm.Form(name(arm, models.size(), columnSets.size()), sample.table().design(columns),
          response, arm);
      Glm model = new Glm(sample, form, full == null ? null : full.fitted.get(fitted.size()), convergence);
      fitted.add(model);
      models.add(model);
    }
  }

  /** What messages call model {@code index} of {@code count}; {@code arm} is null for a propensity model. */
  public static String name(Arm arm, int index, int count) {
    String number = count > 1 ? " no. " + (index + 1) : "";
    return arm == null ? "propensity model" + number : "outcome model" + number + " of the " + arm.label() + " arm";
  }
}
