package org.pelate.bridge;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.pelate.internal.analysis.Analysis;
import org.pelate.internal.analysis.Disagreement;
import org.pelate.internal.analysis.Footprint;
import org.pelate.internal.analysis.Plan;
import org.pelate.internal.analysis.Preparation;
import org.pelate.internal.data.Outcomes;
import org.pelate.internal.guard.Names;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.job.Progress;
import org.pelate.report.ModelCheck;
import org.pelate.spec.Effect;
import org.pelate.spec.Inference;

/** The operations that fit, or prepare for a fit. */
final class FitCalls {
  private FitCalls() {}

  static Message checkSize(Message request) {
    boolean bootstrap = request.choice("inference", Inference.JACKKNIFE) == Inference.BOOTSTRAP;
    Footprint footprint = new Footprint((long) request.number("rows"), (long) request.number("columns"),
        (long) request.number("model_columns"), (long) Math.max(2, request.number("models")),
        (long) request.number("arms", 2), (long) request.number("groups", 1), (long) request.number("sets", 0), 0,
        bootstrap ? (long) request.number("B", 0) : 0, (long) request.number("resample_cells", 0), false);
    return new Message().put("bytes", (double) footprint.require());
  }

  static Message fit(Message request, Progress progress) {
    Prepared prepared = prepared(FitRequest.of(request), progress);
    Replicates bootstrap = request.has("replicates.status") ? FitReply.readReplicates(request) : null;
    return FitReply.of(prepared.plan.findings(bootstrap)).put("outcome.1", prepared.atHorizon);
  }

  /** All that a fit needs of the data, whose memory is then free for the inference. */
  private record Prepared(Plan plan, double[] atHorizon) {}

  private static Prepared prepared(FitRequest read, Progress progress) {
    double[] atHorizon = read.data().horizons().isPresent() ? Outcomes.atLastHorizon(read.data()) : new double[0];
    return new Prepared(plan(read, progress), atHorizon);
  }

  static Message replicates(Message request, Progress progress) {
    int from = (int) request.number("from") - 1;
    int to = (int) request.number("to");
    Message reply = new Message();
    Plan plan = plan(FitRequest.of(request), progress);
    FitReply.putReplicates(reply, plan.eachSplit(one -> one.replicates(from, to)).get(0));
    return reply;
  }

  /** For a design whose variance R computes. The fit that follows has that as its {@code covariance}. */
  static Message influence(Message request, Progress progress) {
    Plan plan = plan(FitRequest.of(request), progress);
    double[][] columns =
        plan.eachSplit(Analysis::influenceByCell).stream().flatMap(Arrays::stream).toArray(double[][]::new);
    return new Message().putColumns("influence", columns).putRows("unused", plan.unusedRows());
  }

  /** For a learner in R: the folds that the engine's own trees would have, and what they would learn from. */
  static Message folds(Message request) {
    FitRequest read = FitRequest.of(request);
    Preparation.CrossFitting plan = Preparation.crossFitting(read.data(), read.options(), read.outside());
    Message reply = new Message();
    for (int split = 0; split < plan.folds().size(); split++) {
      reply.putIntegers("folds." + (split + 1), Arrays.stream(plan.folds().get(split)).map(k -> k + 1).toArray());
    }
    return reply.putStrings("families", plan.families().stream().map(Names::of).toArray(String[]::new))
        .putColumns("outcome", plan.targets().stream().map(target -> target[0]).toArray(double[][]::new))
        .putColumns("weights", plan.targets().stream().map(target -> target[1]).toArray(double[][]::new));
  }

  /** For a learner in R: the rows that it must leave out. */
  static Message trim(Message request, Progress progress) {
    FitRequest read = FitRequest.of(request);
    return new Message().putRows("trimmed",
        Preparation.rowsToTrim(read.data(), read.options(), read.outside(), progress));
  }

  /** The rule of the engine's own check, for two fits that R holds. */
  static Message compare(Message request) {
    double[] errors = request.numbers("std_error");
    double[][] values = {request.numbers("estimate"), request.numbers("other_estimate")};
    double[][][] influence = {request.columns("influence"), request.columns("other_influence")};
    String[] names = request.strings("term");
    int termsOfOutcome = names.length / request.integer("outcomes", 1);
    List<ModelCheck.Comparison> terms = IntStream.range(0, names.length).mapToObj(term -> {
      boolean differs = Disagreement.matters(new Disagreement.Estimate(values[0][term], influence[0][term]),
          new Disagreement.Estimate(values[1][term], influence[1][term]), errors[term],
          Disagreement.designEffect(errors[term], influence[0][term]), termsOfOutcome);
      return new ModelCheck.Comparison(names[term], values[0][term], values[1][term], !differs);
    }).toList();
    Message reply = new Message().putIntegers("differs", terms.stream().mapToInt(t -> t.agrees() ? 0 : 1).toArray());
    if (terms.stream().allMatch(ModelCheck.Comparison::agrees)) {
      return reply;
    }
    List<String> remarks = request.has("remarks") ? List.of(request.strings("remarks")) : List.of();
    ModelCheck check = new ModelCheck(ModelCheck.Verdict.DIFFERS, influence[0][0].length, terms, remarks);
    return reply.putStrings("warning",
        Disagreement.warning(check, request.choice("effect", Effect.DIFFERENCE), false, names.length > 1));
  }

  private static Plan plan(FitRequest read, Progress progress) {
    Rehearsal.end();
    return new Plan(read.data(), read.options(), read.outside(), false, progress);
  }
}
