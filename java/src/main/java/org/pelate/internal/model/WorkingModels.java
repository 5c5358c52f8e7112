package org.pelate.internal.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Column;
import org.pelate.internal.data.Design;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Table;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Convergence;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Family;
import org.pelate.spec.Options;

/** All the models of an analysis, on one sample. Several estimators may share them. */
public final class WorkingModels {
  private final Sample sample;
  private final Cells cells;
  private final Options options;
  private final Convergence convergence;
  private final WorkingModels full;
  private final List<Model> fitted = new ArrayList<>();
  private final List<List<Predictor>> propensity = new ArrayList<>();
  /** By horizon; empty if every outcome is seen. */
  private final List<Predictor> seen = new ArrayList<>();
  /** By horizon and then by arm. */
  private final List<List<Predictor>> outcome = new ArrayList<>();
  private final List<Predictor> calibrated = new ArrayList<>();
  private final Set<Model> ofEarlierHorizons = new HashSet<>();

  /** The models of the whole sample, not yet fitted. */
  public WorkingModels(Table table, Options options) {
    this(table, options, new Convergence(options.tolerance(), options.maxIterations()), null);
  }

  private WorkingModels(Table table, Options options, Convergence convergence, WorkingModels full) {
    sample = new Sample(table, full == null);
    cells = table.layout().cells();
    this.options = options;
    this.convergence = convergence;
    this.full = full;
    List<List<String>> columnSets = table.columns().propensity();
    for (List<String> columns : columnSets) {
      propensity.add(propensityModel(propensityName(propensity.size(), columnSets.size()), table.design(columns)));
    }
    if (table.suppliedScores(0) >= 0) {
      List<Predictor> chances = new ArrayList<>();
      for (int arm = 0; arm < cells.armCount(); arm++) {
        chances.add(new Predictor.Fixed("the supplied propensity scores", table.suppliedScores(arm)));
      }
      propensity.add(chances);
    }
    addModelOfBeingSeen(table);
    int first = fitted.size();
    for (int horizon = 0; horizon < cells.horizonCount(); horizon++) {
      ofEarlierHorizons.addAll(fitted.subList(first + ofEarlierHorizons.size(), fitted.size()));
      for (int arm = 0; arm < cells.armCount(); arm++) {
        outcome.add(isPlain(arm, horizon) ? List.of() : outcomeModels(arm, horizon));
      }
    }
    for (Column column : table.calibrated()) {
      calibrated.add(new Predictor.Fixed("`" + column.name() + "`", calibrated.size()));
    }
  }

  /** The same models on a sample of their own, for one thread's replicates. They start from this fit. */
  public WorkingModels replica(Convergence replicaConvergence) {
    return new WorkingModels(sample.table(), options, replicaConvergence, this);
  }

  /** Fits every model under the sample's present case weights. */
  public void fit() {
    for (Model model : fitted) {
      model.fit();
    }
  }

  public Sample sample() {
    return sample;
  }

  public Cells cells() {
    return cells;
  }

  public Options options() {
    return options;
  }

  public Convergence convergence() {
    return convergence;
  }

  public List<Model> fitted() {
    return fitted;
  }

  /** The first propensity model's chance of each arm. */
  public List<Predictor> scores() {
    return propensity.get(0);
  }

  /** Each propensity model's chance of an arm. */
  public List<Predictor> chances(int arm) {
    List<Predictor> chances = new ArrayList<>();
    for (List<Predictor> model : propensity) {
      chances.add(model.get(arm));
    }
    return chances;
  }

  /** The chance of being seen at a horizon, in an arm; null if that is 1. */
  public Predictor seen(int arm, int horizon) {
    return seen.isEmpty() || isPlain(arm, horizon) ? null : seen.get(horizon);
  }

  public List<Predictor> outcome(int arm, int horizon) {
    return outcome.get(horizon * cells.armCount() + arm);
  }

  /** Whether an arm has so few events by a horizon that it may do without an outcome model. */
  public boolean hasFewEvents(int arm, int horizon) {
    return sparseModels(arm, horizon).findAny().isPresent();
  }

  /** Whether it now does so. */
  public boolean lacksOutcomeModel(int arm, int horizon) {
    return sparseModels(arm, horizon).anyMatch(SparseModel::isDropped);
  }

  /** Makes it do so, until the next fit. */
  public void dropOutcomeModel(int arm, int horizon) {
    sparseModels(arm, horizon).forEach(SparseModel::drop);
  }

  public List<Predictor> calibrated(int arm, int horizon) {
    return isPlain(arm, horizon) ? List.of() : calibrated;
  }

  /**
   * An arm that is the target population, and is all seen, needs no model and no constraint: its mean is the answer.
   */
  public boolean isPlain(int arm, int horizon) {
    return cells.target() == arm && sample.layout().allSeen(arm, horizon);
  }

  /** Adds each row's hat values in the models of the last horizon, which stand for those of the others. */
  public void addLeverage(TileVector leverage) {
    for (Model model : fitted) {
      if (!ofEarlierHorizons.contains(model)) {
        model.addLeverage(leverage);
      }
    }
  }

  /** What messages call model {@code index} of {@code count}. */
  public static String propensityName(int index, int count) {
    return "propensity model" + number(index, count);
  }

  public String outcomeName(int arm, int horizon, int index, int count) {
    return "outcome model" + number(index, count) + " of the " + cells.describeArm(arm)
        + cells.describeHorizon(horizon);
  }

  private static String number(int index, int count) {
    return count > 1 ? " no. " + (index + 1) : "";
  }

  private List<Predictor> propensityModel(String name, Design design) {
    Predictor[] chances = new Predictor[cells.armCount()];
    if (chances.length == 2) {
      int treated = 1 - cells.reference();
      Glm model = regression(new Glm.Form(name, "treatment", design, Response.of(options.link()),
          sample.layout().tiles(), tile -> tile.isIn(treated), false, null));
      chances[treated] = model;
      chances[cells.reference()] = model.complement();
    } else {
      Multinomial model = new Multinomial(sample, name, design, (Multinomial) nextOfFull(), convergence);
      fitted.add(model);
      for (int arm = 0; arm < chances.length; arm++) {
        chances[arm] = model.chance(arm);
      }
    }
    return List.of(chances);
  }

  private void addModelOfBeingSeen(Table table) {
    Layout layout = table.layout();
    if (table.riskSets() != null) {
      // Several propensity models have no one score to weight by.
      List<Predictor> weighting = propensity.size() == 1 ? scores() : List.of();
      Censoring model = new Censoring(sample, weighting, (Censoring) nextOfFull(), convergence);
      fitted.add(model);
      IntStream.range(0, cells.horizonCount()).mapToObj(model::chance).forEach(seen::add);
    } else if (table.dropout() != null) {
      seen.add(regression(new Glm.Form("dropout model", "missing outcomes", table.dropout(), Response.LOGIT,
          layout.tiles(), tile -> Vectors.indicator(layout.isSeen(tile.index(), 0)), false, null)));
    }
  }

  /** Censoring hides long times more than short ones, so the rows that are seen are weighted up again. */
  private List<Predictor> outcomeModels(int arm, int horizon) {
    Table table = sample.table();
    List<List<String>> columnSets = table.columns().outcome();
    int[] tiles = table.layout().seen(table.layout().tiles(arm, Layout.ANY), horizon);
    List<Predictor> models = new ArrayList<>();
    for (List<String> columns : columnSets) {
      Glm.Form form = new Glm.Form(outcomeName(arm, horizon, models.size(), columnSets.size()), "outcome",
          table.design(columns), Response.of(options.family()), tiles, tile -> tile.outcome(horizon), true,
          cells.horizons() == null ? null : seen(arm, horizon));
      boolean ofRisk = cells.horizons() != null && options.family() == Family.BINOMIAL;
      models.add(ofRisk ? riskModel(form, horizon) : regression(form));
    }
    if (table.suppliedPredictions(arm, horizon) >= 0) {
      models.add(new Predictor.Fixed("the supplied predictions", table.suppliedPredictions(arm, horizon)));
    }
    return models;
  }

  private Predictor riskModel(Glm.Form form, int horizon) {
    int rarer = SparseModel.rarerCount(sample.table(), form.tiles(), horizon);
    if (!SparseModel.isNeeded(rarer, form.design())) {
      return regression(form);
    }
    SparseModel model = new SparseModel(sample, form, rarer, (SparseModel) nextOfFull(), convergence);
    fitted.add(model);
    return model;
  }

  private Stream<SparseModel> sparseModels(int arm, int horizon) {
    return outcome(arm, horizon).stream().filter(SparseModel.class::isInstance).map(SparseModel.class::cast);
  }

  private Glm regression(Glm.Form form) {
    Glm model = new Glm(sample, form, (Glm) nextOfFull(), convergence);
    fitted.add(model);
    return model;
  }

  /** The whole sample's fit of the model that is about to be added; null if this is the whole sample. */
  private Model nextOfFull() {
    return full == null ? null : full.fitted.get(fitted.size());
  }
}
