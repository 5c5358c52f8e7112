package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Cells;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.ModelColumns;
import org.pelate.internal.data.Points;
import org.pelate.internal.data.Table;
import org.pelate.internal.guard.Names;
import org.pelate.internal.inference.UnitInfluence;
import org.pelate.internal.job.Progress;
import org.pelate.internal.learning.Learning;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.report.ModelCheck;
import org.pelate.report.Notice;
import org.pelate.spec.Boosting;
import org.pelate.spec.Check;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Learner;
import org.pelate.spec.Options;
import org.pelate.spec.Quantity;

/**
 * Compares a fit of regressions with one of quickly learned models, on a bounded number of its rows. The draws have a
 * fixed seed, so the answer is the same on every run.
 */
final class SelfCheck {
  private static final int FEWEST_ROWS = 50;
  private static final int MOST_ROWS = 10_000;
  /** Rows times columns. */
  private static final int MOST_VALUES = 500_000;
  private static final int FOLDS = 3;
  private static final Boosting QUICK = new Boosting(100, 3, 0.25, 0.5, 10, 10);

  /** The verdict, if it is known without a comparison; then the rest are null. */
  private final ModelCheck settled;
  private final Options options;
  private final ModelColumns columns;
  /** One for each outcome, since each is checked as it would be alone. */
  private final List<Subsample> samples;
  /** The samples' positions in the data, if they have every row in use; otherwise null. */
  private final int[] positions;

  private SelfCheck(ModelCheck settled, Options options, ModelColumns columns, List<Subsample> samples,
      int[] positions) {
    this.settled = settled;
    this.options = options;
    this.columns = columns;
    this.samples = samples;
    this.positions = positions;
  }

  /** Takes the rows now, so that the data need not be kept. */
  static SelfCheck of(Data data, Preparation preparation, OutsideLearner outside) {
    Options options = preparation.models().options();
    Table table = preparation.models().sample().table();
    boolean refits = options.inference() == Inference.JACKKNIFE || options.inference() == Inference.BOOTSTRAP;
    boolean asked = options.check() == Check.ALWAYS || (options.check() == Check.AUTO && refits);
    if (!asked || Learning.asked(options) || outside.any()) {
      return new SelfCheck(ModelCheck.NOT_ASKED, null, null, null, null);
    }
    Optional<String> obstacle = obstacle(data, options, table);
    if (obstacle.isPresent()) {
      return new SelfCheck(notPossible(obstacle.get()), null, null, null, null);
    }
    Set<String> covariates = table.columns().covariates();
    Layout layout = table.layout();
    // The study and any target each get their own bound, so that a small one is not lost beside a large one.
    int most = Math.min(MOST_ROWS, MOST_VALUES / covariates.size());
    int[] rows = IntStream.concat(drawn(layout, layout.tiles(), most), drawn(layout, layout.targetTiles(), most))
        .toArray();
    return new SelfCheck(null, atLastTime(options, layout.cells().points()), table.columns(),
        Subsample.byOutcome(data, rows, covariates, options.family()),
        rows.length == layout.rowCount(layout.allTiles()) ? rows : null);
  }

  /** Some of the tiles' rows, spread evenly over the data's order. */
  private static IntStream drawn(Layout layout, int[] tiles, int most) {
    BitSet used = new BitSet();
    for (int tile : tiles) {
      for (int row : layout.rows(tile)) {
        used.set(row);
      }
    }
    int[] all = new int[used.cardinality()];
    for (int k = 0, row = -1; k < all.length; k++) {
      row = used.nextSetBit(row + 1);
      all[k] = row;
    }
    return Arrays.stream(new RandomStream(0, 0).oneOfEachRun(all, most));
  }

  /** Whole curves are compared where their last term is. */
  private static Options atLastTime(Options options, Points points) {
    return points.kind() != Points.Kind.CURVE ? options
        : options.toBuilder().quantity(Quantity.curves(points.measure(), points.time(points.count() - 1))).build();
  }

  private static Optional<String> obstacle(Data data, Options options, Table table) {
    if (Quantities.isQuantileOfNumber(data, options)) {
      return Optional.of("boosted trees predict no quantiles");
    }
    if (data.dose().isPresent()) {
      return Optional.of("boosted trees give no density of a dose");
    }
    if (!options.targetMeans().isEmpty()) {
      return Optional.of("the target's mean of a prediction is not known");
    }
    if (data.propensity().isPresent() || data.treatedPredictions().isPresent()) {
      return Optional.of("scores or predictions were supplied");
    }
    if (table.columns().designs().stream().allMatch(List::isEmpty)) {
      return Optional.of("the models have no covariates");
    }
    if (data.sampling().frequencies().hasRemaining()) {
      return Optional.of("folds would part the copies of a counted row");
    }
    return table.layout().rowCount() < FEWEST_ROWS ? Optional.of("there are too few rows") : Optional.empty();
  }

  private static ModelCheck notPossible(String reason) {
    return new ModelCheck(ModelCheck.Verdict.NOT_POSSIBLE, 0, List.of(), List.of(reason));
  }

  Findings addTo(Findings findings) {
    ModelCheck check = settled != null ? settled
        : joined(IntStream.range(0, samples.size()).mapToObj(outcome -> checked(findings, outcome)).toList());
    Findings checked = findings.with(check);
    return check.verdict() != ModelCheck.Verdict.DIFFERS ? checked
        : checked.with(List.of(new Notice(Notice.Kind.MISFIT, warning(check, findings), List.of())));
  }

  /** A difference in any outcome decides. Those that could not be checked have no terms among the rest. */
  private static ModelCheck joined(List<ModelCheck> byOutcome) {
    List<ModelCheck> made = byOutcome.stream().filter(each -> !each.terms().isEmpty()).toList();
    if (made.isEmpty()) {
      return byOutcome.get(0);
    }
    boolean differs = made.stream().anyMatch(each -> each.verdict() == ModelCheck.Verdict.DIFFERS);
    return new ModelCheck(differs ? ModelCheck.Verdict.DIFFERS : ModelCheck.Verdict.AGREES, made.get(0).rows(),
        made.stream().flatMap(each -> each.terms().stream()).toList(),
        made.stream().flatMap(each -> each.remarks().stream()).distinct().toList());
  }

  private ModelCheck checked(Findings findings, int outcome) {
    try {
      return compare(findings, outcome);
    } catch (PelateException failure) {
      if (failure.code() == Code.CANCELLED || failure.code() == Code.INTERNAL) {
        throw failure;
      }
      return notPossible(failure.code() == Code.SEPARATION ? "the learned models tell the arms or outcomes apart"
          : "the learned models gave no estimate (" + Names.of(failure.code()) + ")");
    }
  }

  private ModelCheck compare(Findings findings, int outcome) {
    Data sample = samples.get(outcome).data();
    Family family = samples.get(outcome).family();
    List<Disagreement.Estimate> learned = estimates(analyse(sample, learnedOptions().family(family)));
    Cells cells = findings.estimates().cells();
    // Of several horizons, these are the terms of the last.
    int first = cells.termCount() - (samples.size() - outcome) * learned.size();
    Analysis ofSample = positions == null ? analyse(sample, regressionOptions().family(family)) : null;
    List<Disagreement.Estimate> own = ofSample != null ? estimates(ofSample)
        : IntStream.range(first, first + learned.size()).mapToObj(term -> ofFit(findings, term)).toList();
    List<ModelCheck.Comparison> terms = new ArrayList<>();
    for (int k = 0; k < learned.size(); k++) {
      int cell = cells.cellOf(first + k);
      double error = Math.sqrt(findings.estimates().covariance()[cell][cell]);
      double designEffect = Disagreement.designEffect(error, findings.rows().influence()[first + k]);
      boolean differs = Disagreement.matters(own.get(k), learned.get(k), error, designEffect, learned.size());
      String term = cells.termName(first + k);
      terms.add(new ModelCheck.Comparison(term, own.get(k).value(), learned.get(k).value(), !differs));
    }
    if (terms.stream().allMatch(ModelCheck.Comparison::agrees)) {
      return new ModelCheck(ModelCheck.Verdict.AGREES, sample.rows(), terms, List.of());
    }
    Analysis regressions = ofSample != null ? ofSample : analyse(sample, regressionOptions().family(family));
    String ofOutcome = samples.size() > 1 ? cells.describeSet(outcome) : "";
    return new ModelCheck(ModelCheck.Verdict.DIFFERS, sample.rows(), terms,
        MissedShapes.of(sample, regressions.estimator().models(), ofOutcome));
  }

  private Disagreement.Estimate ofFit(Findings findings, int term) {
    double[] influence = findings.rows().influence()[term];
    return new Disagreement.Estimate(findings.estimates().estimate(findings.estimates().cells().coefficients(term)),
        Arrays.stream(positions).mapToDouble(row -> influence[row]).toArray());
  }

  private static List<Disagreement.Estimate> estimates(Analysis analysis) {
    double[][] influence = UnitInfluence.ofTerms(analysis.estimator(), (cell, values) -> { });
    return IntStream.range(0, influence.length)
        .mapToObj(term -> new Disagreement.Estimate(analysis.estimator().term(term), influence[term])).toList();
  }

  private static Analysis analyse(Data sample, Options.Builder chosen) {
    Progress unwatched = new Progress();
    return new Analysis(Preparation.of(sample, chosen.build(), OutsideLearner.NONE, 0, true, unwatched), unwatched);
  }

  /** The same question, without the models and the inference. */
  private Options.Builder question() {
    Options.Builder question = Options.builder().inference(Inference.SANDWICH)
        .estimand(options.estimand()).effect(options.effect()).quantity(options.quantity())
        .threads(options.threads());
    options.treated().ifPresent(question::treated);
    if (columns.selection() != null) {
      question.selection(names(columns.selection()));
    }
    return columns.dropout() == null ? question : question.dropout(names(columns.dropout()));
  }

  /** Both models learn from every column of either, as far as a target has it. */
  private Options.Builder learnedOptions() {
    return question().learner(Learner.BOOSTING).boosting(QUICK).folds(FOLDS)
        .addPropensityModel(names(columns.adjusted())).addOutcomeModel(names(columns.predictive()));
  }

  private Options.Builder regressionOptions() {
    Options.Builder same = question().method(options.method()).link(options.link())
        .calibrate(names(columns.calibrated()));
    columns.propensity().forEach(model -> same.addPropensityModel(names(model)));
    columns.outcome().forEach(model -> same.addOutcomeModel(names(model)));
    return same;
  }

  private static String[] names(Collection<String> names) {
    return names.toArray(new String[0]);
  }

  private String warning(ModelCheck check, Findings findings) {
    return Disagreement.warning(check, options.effect(), positions == null, findings.intervals().size() > 1);
  }
}
