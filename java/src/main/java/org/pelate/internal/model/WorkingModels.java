package org.pelate.internal.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
import org.pelate.spec.Options;

/** All the models of an analysis, on one sample. Several estimators may share them. */
public final class WorkingModels {
  private final Sample sample;
  private final Cells cells;
  private final Options options;
  private final Convergence convergence;
  private final WorkingModels full;
  private final Summary.Factory summaries;
  private final Summary summary;
  private final Absences absences;
  private final List<Model> fitted = new ArrayList<>();
  private final List<Runnable> steps = new ArrayList<>();
  private final List<List<Predictor>> propensity = new ArrayList<>();
  /** By set, or one for all sets; empty if every outcome is seen. */
  private final List<Predictor> seen = new ArrayList<>();
  /** By set and then by arm. */
  private final List<List<Predictor>> outcome = new ArrayList<>();
  /** In the same order. */
  private final List<List<Dispensable>> dispensable = new ArrayList<>();
  private final List<Predictor> calibrated;
  private final Set<Model> ofEarlierSets = new HashSet<>();
  private final Population.Scores weighting;
  private final DoseBalance doseBalance;
  private Censoring censoring;

  /** The models of the whole sample, not yet fitted. */
  public WorkingModels(Table table, Options options, Summary.Factory summaries) {
    this(table, options, summaries, new Convergence(options.tolerance(), options.maxIterations()), null);
  }

  private WorkingModels(Table table, Options options, Summary.Factory summaries, Convergence convergence,
      WorkingModels full) {
    this.summaries = summaries;
    sample = new Sample(table, full == null);
    cells = table.layout().cells();
    this.options = options;
    this.convergence = convergence;
    this.full = full;
    absences = full == null ? new Absences(cells) : full.absences.forRefits();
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
    Layout layout = table.layout();
    Predictor selection = table.columns().selection() == null ? null : regression(new Glm.Form("selection model",
        "study's rows", table.design(table.columns().selection()), Response.LOGIT, layout.allTiles(),
        tile -> Vectors.indicator(!layout.isTarget(tile.index())), false, null));
    List<Predictor> covariates = new ArrayList<>();
    for (Column column : table.calibrated()) {
      covariates.add(new Predictor.Fixed("`" + column.name() + "`", covariates.size()));
    }
    // Only a method with an outcome model balances a dose by moments.
    boolean tiltsDose = cells.ofDose() && !table.columns().outcome().isEmpty();
    doseBalance = tiltsDose ? new DoseBalance(this, full == null ? null : full.doseBalance) : null;
    weighting = tiltsDose ? new Population.Scores(List.of(), null, doseBalance)
        : new Population.Scores(scores(), selection, tiltToMeans(covariates));
    addModelOfBeingSeen(table);
    summary = summaries.of(this, full == null ? null : full.summary);
    int first = fitted.size();
    for (int set = 0; set < cells.setCount(); set++) {
      ofEarlierSets.addAll(fitted.subList(first + ofEarlierSets.size(), fitted.size()));
      for (int arm = 0; arm < cells.armCount(); arm++) {
        dispensable.add(new ArrayList<>());
        outcome.add(isPlain(arm, set) ? List.of() : outcomeModels(arm, set));
      }
    }
    calibrated = summary.balancing(covariates);
  }

  /** The same models on a sample of their own, for one thread's replicates. They start from this fit. */
  public WorkingModels replica(Convergence replicaConvergence) {
    return new WorkingModels(sample.table(), options, summaries, replicaConvergence, this);
  }

  /** Fits every model under the sample's present case weights. */
  public void fit() {
    for (Runnable step : steps) {
      step.run();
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

  public Summary summary() {
    return summary;
  }

  public Absences absences() {
    return absences;
  }

  /** Null unless rows are weighted for censoring. */
  public Censoring censoring() {
    return censoring;
  }

  public List<Model> fitted() {
    return fitted;
  }

  /** The first propensity model's chance of each arm. */
  public List<Predictor> scores() {
    return propensity.get(0);
  }

  /** What the base weights come from. */
  public Population.Scores weighting() {
    return weighting;
  }

  /** Null unless a dose is balanced by moments. */
  public DoseBalance doseBalance() {
    return doseBalance;
  }

  /** Each propensity model's chance of an arm. */
  public List<Predictor> chances(int arm) {
    List<Predictor> chances = new ArrayList<>();
    for (List<Predictor> model : propensity) {
      chances.add(model.get(arm));
    }
    return chances;
  }

  /** The chance of being seen in a set, in an arm; null if that is 1. */
  public Predictor seen(int arm, int set) {
    return seen.isEmpty() || isPlain(arm, set) ? null : seen.get(Math.min(set, seen.size() - 1));
  }

  public List<Predictor> outcome(int arm, int set) {
    return outcome.get(set * cells.armCount() + arm);
  }

  /** Whether an arm has so few events in a set that it may do without an outcome model. */
  public boolean hasFewEvents(int arm, int set) {
    return sparseModels(arm, set).findAny().isPresent();
  }

  /** Whether it now does so. */
  public boolean lacksOutcomeModel(int arm, int set) {
    return sparseModels(arm, set).anyMatch(Dispensable::isDropped);
  }

  /** Makes it do so, until the next fit. */
  public void dropOutcomeModel(int arm, int set) {
    sparseModels(arm, set).forEach(Dispensable::drop);
  }

  public List<Predictor> calibrated(int arm, int set) {
    return isPlain(arm, set) ? List.of() : calibrated;
  }

  /**
   * An arm that is the target population, and is all seen, needs no model and no constraint: its mean is the answer.
   */
  public boolean isPlain(int arm, int set) {
    return cells.target() == arm && sample.layout().allSeen(arm, set);
  }

  /** Adds each row's hat values in the models of the last set, which stand for those of the others. */
  public void addLeverage(TileVector leverage) {
    for (Model model : fitted) {
      if (!ofEarlierSets.contains(model)) {
        model.addLeverage(leverage);
      }
    }
  }

  /** What messages call model {@code index} of {@code count}. */
  public static String propensityName(int index, int count) {
    return "propensity model" + number(index, count);
  }

  public String outcomeName(int arm, int set, int index, int count) {
    String ofArm = cells.ofDose() ? "" : " of the " + cells.describeArm(arm);
    return "outcome model" + number(index, count) + ofArm + cells.describeSet(set);
  }

  /** Adds a step to every fit, after the models that are there. For a summary, as are the next three. */
  public void addStep(Runnable step) {
    steps.add(step);
  }

  public Glm regression(Glm.Form form) {
    return add(new Glm(sample, form, (Glm) nextOfFull(), convergence));
  }

  /** A regression of an event, where {@code rarer} people have it or lack it, whichever are fewer. */
  public Predictor riskRegression(Glm.Form form, int rarer) {
    return Dispensable.areFew(rarer, form.design())
        ? addDispensable(new SparseModel(sample, form, rarer, (SparseModel) nextOfFull(), convergence))
        : regression(form);
  }

  /** The risks by the knots, from a Cox model. */
  public List<Predictor> coxRisks(Summary.OutcomeModel model) {
    Cox.Form form =
        new Cox.Form(model.name(), model.design(), sample.table().events(), model.tiles(), Population.Scores.NONE);
    return addDispensable(new EventModel(sample, form, (EventModel) nextOfFull(), convergence)).predictions();
  }

  private static String number(int index, int count) {
    return count > 1 ? " no. " + (index + 1) : "";
  }

  private List<Predictor> propensityModel(String name, Design design) {
    if (cells.ofDose()) {
      return List.of(doseScore(name, design));
    }
    Predictor[] chances = new Predictor[cells.armCount()];
    if (chances.length == 2) {
      int treated = 1 - cells.reference();
      Glm model = regression(new Glm.Form(name, "treatment", design, Response.of(options.link()),
          sample.layout().tiles(), tile -> tile.isIn(treated), false, null));
      chances[treated] = model;
      chances[cells.reference()] = model.complement();
    } else {
      Multinomial model = add(new Multinomial(sample, name, design, (Multinomial) nextOfFull(), convergence));
      for (int arm = 0; arm < chances.length; arm++) {
        chances[arm] = model.chance(arm);
      }
    }
    return List.of(chances);
  }

  /** The calibrated covariates have been centred on the target's means. Null without those. */
  private Predictor tiltToMeans(List<Predictor> centred) {
    if (sample.table().columns().targetMeans().isEmpty()) {
      return null;
    }
    return add(new Tilt(sample, "tilt to the target's means", centred, (Tilt) nextOfFull(), convergence));
  }

  private DoseScore doseScore(String name, Design design) {
    int dose = sample.table().curve().dose();
    Glm.Form form = new Glm.Form(name, "dose", design, Response.IDENTITY, sample.layout().tiles(),
        tile -> tile.fixed(dose), true, null);
    DoseScore score = new DoseScore(sample, regression(form), regression(form.interceptOnly()));
    steps.add(score::fit);
    return score;
  }

  private void addModelOfBeingSeen(Table table) {
    Layout layout = table.layout();
    if (table.censoring() != null) {
      // Several propensity models have no one score to weight by.
      Population.Scores weighting = propensity.size() == 1 ? weighting() : Population.Scores.NONE;
      censoring = add(new Censoring(sample, weighting, (Censoring) nextOfFull(), convergence));
      seen.addAll(censoring.chances());
    } else if (table.dropout() != null) {
      seen.add(regression(new Glm.Form("dropout model", "missing outcomes", table.dropout(), Response.LOGIT,
          layout.tiles(), tile -> Vectors.indicator(layout.isSeen(tile.index(), 0)), false, null)));
    }
  }

  private List<Predictor> outcomeModels(int arm, int set) {
    Table table = sample.table();
    List<List<String>> columnSets = table.columns().outcome();
    int[] tiles = table.layout().seen(table.layout().tiles(arm, Layout.ANY), set);
    List<Predictor> predictions = new ArrayList<>();
    for (int k = 0; k < columnSets.size(); k++) {
      String name = outcomeName(arm, set, k, columnSets.size());
      predictions.addAll(
          summary.predictions(new Summary.OutcomeModel(name, table.design(columnSets.get(k)), arm, set, tiles)));
    }
    for (int column : table.suppliedPredictions(arm, set)) {
      predictions.add(new Predictor.Fixed("the supplied predictions", column));
    }
    return predictions;
  }

  private Stream<Dispensable> sparseModels(int arm, int set) {
    return dispensable.get(set * cells.armCount() + arm).stream().filter(Dispensable::hasFewEvents);
  }

  <M extends Model> M add(M model) {
    fitted.add(model);
    steps.add(model::fit);
    return model;
  }

  /** It lets the arm whose models are being added do without this one. */
  private <M extends Model & Dispensable> M addDispensable(M model) {
    dispensable.get(dispensable.size() - 1).add(model);
    return add(model);
  }

  /** The whole sample's fit of the model that is about to be added; null if this is the whole sample. */
  private Model nextOfFull() {
    return full == null ? null : full.fitted.get(fitted.size());
  }
}
