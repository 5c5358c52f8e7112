package org.pelate.bridge;

import java.nio.DoubleBuffer;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.pelate.error.Limits;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.guard.Names;
import org.pelate.internal.guard.Require;
import org.pelate.internal.job.Progress;
import org.pelate.internal.job.Workers;
import org.pelate.internal.study.StudyRun;
import org.pelate.spec.Data;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;
import org.pelate.spec.Options;
import org.pelate.spec.Shares;
import org.pelate.study.Study;
import org.pelate.study.plan.Procedure;
import org.pelate.study.plan.Scenario;
import org.pelate.study.plan.Setting;
import org.pelate.study.plan.StudyPlan;
import org.pelate.study.plan.StudyPopulation;
import org.pelate.study.plan.StudyRow;

/** The simulation study for R. */
final class StudyCalls {
  private final Message request;
  private final Workers workers;
  private final StudyRun run;

  StudyCalls(Message request, Progress progress) {
    Rehearsal.end();
    this.request = request;
    int threads = request.integer("threads", Options.builder().build().threads());
    workers = new Workers(Require.count(threads, 1, Limits.THREADS, "threads"), progress);
    StudyPlan plan = new StudyPlan(settings(request), procedures(request), request.integer("nsim", 0),
        request.integer("B", 1000), request.number("level", 0.95), (long) request.number("seed"));
    run = new StudyRun(plan, request.has("checkpoint") ? path(request.strings("checkpoint")[0]) : null,
        request.choice("arm_shares", Shares.AUTO));
  }

  static Message simulate(Message request) {
    double t = request.number("t");
    double rho = request.number("rho");
    Data data = Study.draw(request.integer("n", 0), population(t, rho, request.number("theta", Double.NaN)),
        (long) request.number("seed"));
    int[] treatment = new int[data.rows()];
    data.treatment().get(treatment);
    Message reply = new Message().put("y", array(data.outcome())).putIntegers("treat", treatment);
    for (String name : data.covariateNames()) {
      reply.put(name, array(data.covariate(name)));
    }
    return reply;
  }

  Message study() {
    List<StudyRow> rows = run.finish(workers);
    Message reply = new Message().putStrings("arm_shares", Names.of(run.shares()))
        .putIntegers("n", rows.stream().mapToInt(row -> row.setting().n()).toArray())
        .put("t", numbers(rows, row -> row.setting().population().t()))
        .put("rho", numbers(rows, row -> row.setting().population().rho()))
        .putStrings("scenario", strings(rows, row -> row.setting().scenario().name()))
        .put("theta", numbers(rows, row -> row.setting().population().theta()))
        .putStrings("method", strings(rows, row -> Names.of(row.procedure().method())))
        .putStrings("inference", strings(rows, row -> Names.of(row.procedure().inference())))
        .putIntegers("failed", rows.stream().mapToInt(StudyRow::failed).toArray());
    putAverage(reply, "rb_percent", rows, StudyRow::relativeBiasPercent);
    putAverage(reply, "mse", rows, StudyRow::meanSquaredError);
    putAverage(reply, "coverage", rows, StudyRow::coverage);
    putAverage(reply, "length", rows, StudyRow::length);
    putAverage(reply, "rejection", rows, StudyRow::rejection);
    return reply;
  }

  Message pending() {
    return new Message().putIntegers("chunks", Arrays.stream(run.pending()).map(chunk -> chunk + 1).toArray())
        .putIntegers("total", run.chunkCount()).putStrings("arm_shares", Names.of(run.shares()));
  }

  Message chunks() {
    int[] chunks = requestedChunks();
    run.run(chunks, workers);
    return new Message().put("tallies",
        Arrays.stream(chunks).mapToObj(run::sums).flatMapToDouble(Arrays::stream).toArray());
  }

  Message record() {
    int[] chunks = requestedChunks();
    double[] tallies = request.numbers("tallies");
    int length = run.chunkLength();
    Require.that(tallies.length == chunks.length * length, "tallies", tallies.length + " long", "what the chunks gave");
    for (int k = 0; k < chunks.length; k++) {
      run.record(chunks[k], Arrays.copyOfRange(tallies, k * length, (k + 1) * length));
    }
    run.save();
    return new Message();
  }

  private int[] requestedChunks() {
    return Arrays.stream(request.integers("chunks")).map(chunk -> chunk - 1).toArray();
  }

  private static List<Setting> settings(Message request) {
    int[] sizes = request.integers("n");
    double[] shares = request.numbers("t");
    double[] correlations = request.numbers("rho");
    List<Scenario> scenarios = Arrays.stream(request.strings("scenario"))
        .map(name -> Names.parse(Scenario.values(), name, "scenario")).toList();
    double[] effects = request.has("theta") ? request.numbers("theta") : new double[] {Double.NaN};
    List<Setting> settings = new ArrayList<>();
    for (int n : sizes) {
      for (double t : shares) {
        for (double rho : correlations) {
          for (Scenario scenario : scenarios) {
            for (double theta : effects) {
              settings.add(new Setting(n, population(t, rho, theta), scenario));
            }
          }
        }
      }
    }
    return settings;
  }

  private static List<Procedure> procedures(Message request) {
    if (!request.has("method")) {
      return Procedure.DEFAULTS;
    }
    String[] methods = request.strings("method");
    String[] inferences = request.strings("inference");
    return IntStream.range(0, methods.length).mapToObj(k -> new Procedure(
        Names.parse(Method.values(), methods[k], "method"),
        Names.parse(Inference.values(), inferences[k], "inference"))).toList();
  }

  private static StudyPopulation population(double t, double rho, double theta) {
    return Double.isNaN(theta) ? StudyPopulation.of(t, rho) : StudyPopulation.of(t, rho, theta);
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new PelateException(Code.CHECKPOINT, "Java cannot use the checkpoint path " + text + " (" + e.getReason()
          + "). Give one of plain ASCII characters.", e);
    }
  }

  private static void putAverage(Message reply, String key, List<StudyRow> rows,
      Function<StudyRow, StudyRow.Average> average) {
    reply.put(key, numbers(rows, row -> average.apply(row).value()))
        .put(key + "_se", numbers(rows, row -> average.apply(row).standardError()));
  }

  private static double[] numbers(List<StudyRow> rows, ToDoubleFunction<StudyRow> column) {
    return rows.stream().mapToDouble(column).toArray();
  }

  private static String[] strings(List<StudyRow> rows, Function<StudyRow, String> column) {
    return rows.stream().map(column).toArray(String[]::new);
  }

  private static double[] array(DoubleBuffer buffer) {
    double[] values = new double[buffer.remaining()];
    buffer.get(values);
    return values;
  }
}
