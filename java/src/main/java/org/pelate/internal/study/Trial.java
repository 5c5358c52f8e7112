package org.pelate.internal.study;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pelate.error.PelateException;
import org.pelate.internal.analysis.Preparation;
import org.pelate.internal.estimator.Estimator;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.estimator.Methods.Trait;
import org.pelate.internal.inference.Bootstrap;
import org.pelate.internal.inference.Intervals;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.inference.Uncertainty;
import org.pelate.internal.inference.UnitInfluence;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.internal.model.WorkingModels;
import org.pelate.internal.numeric.RandomStream;
import org.pelate.spec.Data;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Shares;
import org.pelate.study.plan.Procedure;
import org.pelate.study.plan.Scenario;
import org.pelate.study.plan.Setting;
import org.pelate.study.plan.StudyPlan;
import org.pelate.study.plan.StudyPopulation;

/** Tries every procedure of a plan on the samples of one setting. They share model fits and bootstrap resamples. */
final class Trial {
  private static final String[] RIGHT = {"x1", "x2", "x3"};
  private static final String[] WRONG = {"x1", "x2"};

  private final StudyPlan plan;
  private final Setting setting;
  private final Generator generator;
  private final Options options;
  private final long seed;

  Trial(StudyPlan plan, Setting setting, Shares shares) {
    this.plan = plan;
    this.setting = setting;
    StudyPopulation population = setting.population();
    generator = new Generator(population);
    long bySize = RandomStream.derive(plan.seed(), setting.n());
    // Rounded, so that 0.3 and 0.1 + 0.2 name the same samples.
    seed = RandomStream.derive(RandomStream.derive(bySize, Math.round(1e9 * population.t())),
        Math.round(1e9 * population.rho()));
    Options.Builder builder = Options.builder().method(Method.PEL).level(plan.level()).replicates(plan.replicates())
        .shares(shares).threads(1).addPropensityModel(setting.scenario() == Scenario.FT ? WRONG : RIGHT);
    if (plan.procedures().stream().anyMatch(procedure -> Methods.has(procedure.method(), Trait.OUTCOME_MODEL))) {
      builder.method(Method.MCP).addOutcomeModel(setting.scenario() == Scenario.TF ? WRONG : RIGHT);
    }
    options = builder.build();
  }

  /** Adds one sample's results to the sums. A procedure that fails adds nothing. */
  void run(int sample, double[] sums) {
    RandomStream random = new RandomStream(seed, sample);
    Options seeded = options.toBuilder().seed(random.nextLong()).build();
    Map<Method, Estimator> estimators = new EnumMap<>(Method.class);
    attempt(() -> estimateAll(generator.draw(setting.n(), random), seeded, estimators));
    List<Estimator> resampled = plan.procedures().stream()
        .filter(procedure -> procedure.inference() == Inference.BOOTSTRAP)
        .map(procedure -> estimators.get(procedure.method())).filter(Objects::nonNull).distinct().toList();
    Replicates[] replicates = resampled.isEmpty() ? null
        : Bootstrap.run(resampled, 0, plan.replicates(), Workers.serial());
    for (int k = 0; k < plan.procedures().size(); k++) {
      int position = k;
      Inference inference = plan.procedures().get(k).inference();
      Estimator estimator = estimators.get(plan.procedures().get(k).method());
      if (estimator != null) {
        attempt(() -> {
          Uncertainty uncertainty = inference == Inference.BOOTSTRAP
              ? Uncertainty.bootstrap(estimator, replicates[resampled.indexOf(estimator)])
              : Uncertainty.analytic(inference, UnitInfluence.of(estimator), Workers.serial());
          Tally.add(sums, position, setting.population().theta(), estimator.term(0),
              new Intervals(uncertainty.estimates()).term(0).interval(plan.level()));
        });
      }
    }
  }

  private void estimateAll(Data data, Options seeded, Map<Method, Estimator> estimators) {
    WorkingModels models = Preparation.of(data, seeded, OutsideLearner.NONE, 0, false, new Progress()).models();
    models.fit();
    plan.procedures().stream().map(Procedure::method).distinct().forEach(method -> attempt(() -> {
      Estimator estimator = new Estimator(models, method);
      estimator.estimate();
      estimators.put(method, estimator);
    }));
  }

  /** Runs a step that an unlucky sample may defeat. Any other failure ends the study. */
  private static void attempt(Runnable step) {
    try {
      step.run();
    } catch (PelateException failure) {
      switch (failure.code()) {
        case ARMS, OUTCOME, SEPARATION, CALIBRATION, CONVERGENCE, REPLICATES -> { }
        default -> throw failure;
      }
    }
  }
}
