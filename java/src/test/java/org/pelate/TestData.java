package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Horizons;
import org.pelate.spec.Inference;
import org.pelate.spec.Measure;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Outcome;

/** Editable test data: three covariates, both models wrong, and outcomes of the chosen family. */
public final class TestData {
  public double[] y;
  public int[] treatment;
  public final Map<String, double[]> x = new LinkedHashMap<>();
  public double[] weights;
  public int[] clusters;
  public double[] propensity;
  public double[][] predictions;
  /** With more than two, the treatment is a position among arms named "0", "1" and so on. */
  public int arms = 2;
  /** Positions among two subgroups, or null. */
  public int[] subgroups;
  /** With these, the outcomes are times. */
  public int[] status;
  /** Null follows the times to their end. */
  public Horizons horizons;
  public double[] exposure;
  /** A further, binary outcome. */
  public double[] second;
  /** The rows from this one on are the target population. */
  public int studyRows = Integer.MAX_VALUE;
  public double[] dose;
  public final Map<String, double[]> basis = new LinkedHashMap<>();
  private boolean gaps;

  private TestData() {}

  public static TestData draw(int n, Family family, long seed) {
    Random random = new Random(seed);
    TestData rows = new TestData();
    rows.y = new double[n];
    rows.treatment = new int[n];
    double[] a = random.doubles(n, -2, 2).toArray();
    double[] b = DoubleStream.generate(random::nextGaussian).limit(n).toArray();
    double[] c = random.ints(n, 0, 2).asDoubleStream().toArray();
    for (int i = 0; i < n; i++) {
      rows.treatment[i] = random.nextDouble() < expit(0.4 * a[i] - 0.3 * b[i] + 0.2 * a[i] * c[i]) ? 1 : 0;
      double eta = 0.4 * rows.treatment[i] + 0.5 * a[i] + 0.3 * b[i] * b[i] - 0.4 * c[i] + 0.3 * b[i];
      rows.y[i] = switch (family) {
        case GAUSSIAN -> 5 + eta + random.nextGaussian();
        case BINOMIAL -> random.nextDouble() < expit(eta - 0.5) ? 1 : 0;
        case POISSON -> Math.floor(Math.exp(eta / 2 + 0.5) * -Math.log(random.nextDouble()));
      };
    }
    rows.x.put("a", a);
    rows.x.put("b", b);
    rows.x.put("c", c);
    return rows;
  }

  public static double expit(double eta) {
    return 1 / (1 + Math.exp(-eta));
  }

  /** Adds a dummy for the first few controls, and returns this. */
  public TestData withControlOnlyLevel(int count) {
    double[] level = new double[y.length];
    IntStream.range(0, y.length).filter(i -> treatment[i] == 0).limit(count).forEach(i -> level[i] = 1);
    x.put("rare", level);
    return this;
  }

  /** Deals the treated among further arms, by a covariate and by chance, and returns this. */
  public TestData withArms(int count, long seed) {
    Random random = new Random(seed);
    arms = count;
    for (int i = 0; i < y.length; i++) {
      treatment[i] *= 1 + (random.nextDouble() < 0.2 && x.get("b")[i] > 0 ? 0 : random.nextInt(count - 1));
    }
    return this;
  }

  /** Divides the rows at random, and returns this. */
  public TestData withSubgroups(long seed) {
    subgroups = new Random(~seed).ints(y.length, 0, 2).toArray();
    return this;
  }

  /** Hides about a quarter of the outcomes, by a covariate, and returns this. */
  public TestData withMissing(long seed) {
    Random random = new Random(seed);
    gaps = true;
    Arrays.setAll(y, i -> random.nextDouble() < expit(Math.tanh(x.get("b")[i]) - 1) ? Double.NaN : y[i]);
    return this;
  }

  /** Makes the outcomes tied times from 1 up, with censoring and a competing cause, and returns this. */
  public TestData withTimes(long seed, Measure measure, double... times) {
    Random random = new Random(seed);
    status = new int[y.length];
    horizons = times.length == 0 ? null : Horizons.of(measure, times);
    for (int i = 0; i < y.length; i++) {
      double event = Math.ceil(-10 * Math.log(random.nextDouble()) * Math.exp(0.3 * Math.tanh(x.get("a")[i])));
      double lost = Math.ceil(-20 * Math.log(random.nextDouble()) * Math.exp(0.5 * Math.tanh(x.get("b")[i])));
      y[i] = Math.min(event, lost);
      status[i] = lost < event ? 0 : random.nextDouble() < 0.7 ? 1 : 2;
    }
    return this;
  }

  /** Gives each row a time at risk, which its treatment shortens, and returns this. */
  public TestData withExposure(long seed) {
    Random random = new Random(seed);
    exposure = Arrays.stream(treatment).mapToDouble(arm -> 0.2 + random.nextDouble() * (arm == 0 ? 3 : 2)).toArray();
    return this;
  }

  /** Adds an outcome that goes with the first, and returns this. */
  public TestData withSecondOutcome(long seed) {
    Random random = new Random(seed);
    second = Arrays.stream(y).map(value -> random.nextDouble() < expit(value - 5) ? 1 : 0).toArray();
    return this;
  }

  /** Makes the last quarter of the rows another population, and returns this. */
  public TestData withTarget() {
    studyRows = 3 * y.length / 4;
    IntStream.range(studyRows, y.length).forEach(i -> x.get("b")[i] += 0.4);
    return this;
  }

  /** Asks for the effect as a parabola in one covariate, and returns this. */
  public TestData withProjection() {
    return withParabola(x.get("a"));
  }

  /** Makes the treatment a dose that follows two covariates, and returns this. */
  public TestData withDose(long seed) {
    Random random = new Random(~seed);
    dose = IntStream.range(0, y.length)
        .mapToDouble(i -> 10 + 0.3 * x.get("a")[i] - 0.2 * x.get("b")[i] + random.nextGaussian()).toArray();
    return withParabola(dose);
  }

  private TestData withParabola(double[] values) {
    basis.put("line", values);
    basis.put("square", Arrays.stream(values).map(value -> value * value).toArray());
    return this;
  }

  /** A copy with the given rows, in that order. */
  public TestData take(int... index) {
    TestData rows = new TestData();
    rows.y = take(y, index);
    rows.treatment = Arrays.stream(index).map(i -> treatment[i]).toArray();
    x.forEach((name, values) -> rows.x.put(name, take(values, index)));
    rows.arms = arms;
    rows.horizons = horizons;
    rows.gaps = gaps;
    rows.dose = take(dose, index);
    basis.forEach((name, values) -> rows.basis.put(name, take(values, index)));
    rows.exposure = take(exposure, index);
    rows.second = take(second, index);
    rows.status = status == null ? null : Arrays.stream(index).map(i -> status[i]).toArray();
    rows.subgroups = subgroups == null ? null : Arrays.stream(index).map(i -> subgroups[i]).toArray();
    rows.weights = take(weights, index);
    rows.clusters = clusters == null ? null : Arrays.stream(index).map(i -> clusters[i]).toArray();
    rows.propensity = take(propensity, index);
    rows.predictions = predictions == null ? null
        : new double[][] {take(predictions[0], index), take(predictions[1], index)};
    return rows;
  }

  public TestData where(IntPredicate kept) {
    return take(IntStream.range(0, y.length).filter(kept).toArray());
  }

  public Data data() {
    boolean[] missing = new boolean[y.length];
    IntStream.range(0, y.length).forEach(i -> missing[i] = Double.isNaN(y[i]));
    double[] filled = Arrays.stream(y).map(value -> Double.isNaN(value) ? 0 : value).toArray();
    Data.Builder data = dose != null ? Data.doseBuilder(filled, dose)
        : arms == 2 ? Data.builder(gaps ? filled : y, treatment)
        : Data.builder(filled, treatment, IntStream.range(0, arms).mapToObj(String::valueOf).toList(), "0");
    Optional.ofNullable(subgroups).ifPresent(groups -> data.subgroups("half", groups, List.of("p", "q")));
    Optional.ofNullable(status).filter(codes -> horizons == null).ifPresent(data::events);
    Optional.ofNullable(status).filter(codes -> horizons != null).ifPresent(codes -> data.events(codes, horizons));
    basis.forEach(data::basis);
    Optional.ofNullable(exposure).ifPresent(data::exposure);
    Optional.ofNullable(second).map(z -> Outcome.of("second", z, Family.BINOMIAL)).ifPresent(data::furtherOutcomes);
    if (studyRows < y.length) {
      boolean[] inTarget = new boolean[y.length];
      Arrays.fill(inTarget, studyRows, y.length, true);
      data.target(inTarget);
    }
    x.forEach((gaps && status == null ? data.missing(missing) : data)::covariate);
    Optional.ofNullable(weights).ifPresent(data::weights);
    Optional.ofNullable(clusters).ifPresent(data::clusters);
    Optional.ofNullable(propensity).ifPresent(data::propensity);
    Optional.ofNullable(predictions).ifPresent(both -> data.predictions(both[0], both[1]));
    return data.build();
  }

  public Result fit(Options.Builder options) {
    return Pelate.estimate(data(), options.build());
  }

  public static Options.Builder sandwich(Method method) {
    return Options.builder().method(method).inference(Inference.SANDWICH);
  }

  /** Asserts that the action fails with the code, and with a message that has every fragment. */
  public static void fails(Code code, Executable action, String... fragments) {
    PelateException failure = assertThrows(PelateException.class, action);
    assertEquals(code, failure.code(), failure.getMessage());
    for (String fragment : fragments) {
      assertTrue(failure.getMessage().contains(fragment), failure.getMessage());
    }
  }

  private static double[] take(double[] values, int[] index) {
    return values == null ? null : Arrays.stream(index).mapToDouble(i -> values[i]).toArray();
  }
}
