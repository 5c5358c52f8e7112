package org.pelate.bridge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.pelate.internal.analysis.Findings;
import org.pelate.internal.analysis.Gaps;
import org.pelate.internal.data.Cells;
import org.pelate.internal.guard.Names;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.inference.Replicates;
import org.pelate.report.ArmDiagnostics;
import org.pelate.report.CellMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.FollowUp;
import org.pelate.report.Interval;
import org.pelate.report.LearnedModel;
import org.pelate.report.ModelCheck;
import org.pelate.report.Notice;
import org.pelate.report.RowShare;

/** Flattens findings for R. */
final class FitReply {
  private FitReply() {}

  static Message of(Findings findings) {
    Estimates estimates = findings.estimates();
    Cells cells = estimates.cells();
    double[] values = new double[cells.termCount()];
    String[] names = new String[values.length];
    double[][] replicated = new double[findings.replicates() == null ? 0 : values.length][];
    for (int term = 0; term < values.length; term++) {
      values[term] = estimates.estimate(cells.coefficients(term));
      names[term] = cells.termName(term);
    }
    for (int term = 0; term < replicated.length; term++) {
      replicated[term] = findings.replicates().estimates(cells, term, estimates.effect());
    }
    Findings.Rows rows = findings.rows();
    Message reply = new Message().putStrings("term", names).put("estimate", values)
        .putColumns("covariance", estimates.termCovariance()).putColumns("weights", rows.weights())
        .putColumns("scores", rows.scores()).putColumns("influence", rows.influence())
        .putColumns("predictions", rows.predictions()).putColumns("replicates.estimate", replicated);
    reply.put("selection", rows.selection());
    IntervalCalls.putLimits(reply, "", findings.intervals());
    if (findings.replicates() != null) {
      reply.putColumns("replicates.statistic", findings.replicates().statistics())
          .putStrings("replicates.status", findings.replicates().status());
    }
    putCells(reply, findings.means());
    putDiagnostics(reply, findings.diagnostics());
    putNotices(reply, findings.notices());
    putLearned(reply, findings.learned());
    putCheck(reply, findings.check());
    putGaps(reply, findings.gaps());
    EstimateKeys.put(reply, EstimateKeys.OF_FIT, estimates);
    if (findings.curves() != null) {
      CurveCalls.put(reply, findings.curves());
    }
    return reply;
  }

  static void putReplicates(Message reply, Replicates replicates) {
    reply.putColumns("replicates.mean", replicates.means()).putColumns("replicates.statistic", replicates.statistics())
        .putStrings("replicates.status", replicates.status());
  }

  static Replicates readReplicates(Message request) {
    return new Replicates(request.columns("replicates.mean"), request.columns("replicates.statistic"),
        request.strings("replicates.status"));
  }

  private static void putCells(Message reply, List<CellMean> cells) {
    int[] sizes = new int[cells.size()];
    double[][] columns = new double[7][cells.size()];
    List<Interval> intervals = new ArrayList<>();
    List<RowShare> heaviest = new ArrayList<>();
    for (int cell = 0; cell < sizes.length; cell++) {
      ArmDiagnostics diagnostics = cells.get(cell).diagnostics();
      sizes[cell] = diagnostics.rows();
      columns[0][cell] = diagnostics.effectiveSize();
      columns[1][cell] = diagnostics.lowestScore();
      columns[2][cell] = diagnostics.highestScore();
      FollowUp followUp = cells.get(cell).followUp();
      columns[3][cell] = followUp.events();
      columns[4][cell] = followUp.lost();
      columns[5][cell] = followUp.remaining();
      columns[6][cell] = followUp.lowestChance();
      intervals.add(cells.get(cell).mean().interval());
      heaviest.add(diagnostics.largestWeight());
    }
    IntervalCalls.putLimits(reply, "means.", intervals).putIntegers("diagnostics.sizes", sizes)
        .put("means.estimate", cells.stream().mapToDouble(cell -> cell.mean().estimate()).toArray())
        .put("diagnostics.effective_sizes", columns[0]).put("diagnostics.lowest_scores", columns[1])
        .put("diagnostics.highest_scores", columns[2])
        .putColumns("diagnostics.follow_up", Arrays.copyOfRange(columns, 3, 7));
    putShares(reply, "diagnostics.largest_weight_rows", "diagnostics.largest_weights", heaviest);
  }

  private static void putDiagnostics(Message reply, Diagnostics diagnostics) {
    reply.putIntegers("diagnostics.clusters", diagnostics.clusters())
        .put("diagnostics.constraint_error", diagnostics.constraintError())
        .putStrings("diagnostics.dropped_columns", diagnostics.droppedColumns().toArray(new String[0]))
        .putRows("diagnostics.trimmed", diagnostics.trimmedRows())
        .putIntegers("diagnostics.refits", diagnostics.refits());
    putShares(reply, "diagnostics.influential_rows", "diagnostics.influential_shares", diagnostics.influential());
    putCounts(reply, "diagnostics.models", "diagnostics.iterations", diagnostics.iterations());
    putCounts(reply, "diagnostics.failure_causes", "diagnostics.failure_counts", diagnostics.failures());
  }

  private static void putLearned(Message reply, List<LearnedModel> models) {
    String[] names = new String[models.size()];
    double[][] columns = new double[2][names.length];
    for (int k = 0; k < names.length; k++) {
      LearnedModel model = models.get(k);
      names[k] = model.name();
      columns[0][k] = model.trees();
      columns[1][k] = model.heldOutFit();
      reply.putStrings("learned.variables." + (k + 1), model.importance().keySet().toArray(new String[0]))
          .put("learned.importance." + (k + 1), model.importance().values().stream().mapToDouble(x -> x).toArray());
    }
    reply.putStrings("learned.model", names).put("learned.trees", columns[0]).put("learned.fit", columns[1]);
  }

  private static void putCheck(Message reply, ModelCheck check) {
    reply.putStrings("check.verdict", Names.of(check.verdict()));
    if (check.verdict() != ModelCheck.Verdict.NOT_ASKED) {
      List<ModelCheck.Comparison> terms = check.terms();
      reply.putIntegers("check.rows", check.rows()).putStrings("check.remarks", check.remarks().toArray(new String[0]))
          .putStrings("check.term", terms.stream().map(ModelCheck.Comparison::name).toArray(String[]::new))
          .put("check.regression", terms.stream().mapToDouble(ModelCheck.Comparison::regression).toArray())
          .put("check.learned", terms.stream().mapToDouble(ModelCheck.Comparison::learned).toArray())
          .putIntegers("check.agrees", terms.stream().mapToInt(term -> term.agrees() ? 1 : 0).toArray());
    }
  }

  private static void putGaps(Message reply, Gaps gaps) {
    reply.putStrings("gaps.cells", gaps.byCell().toArray(new String[0]))
        .putStrings("gaps.subgroups", gaps.bySubgroup().keySet().toArray(new String[0]))
        .putStrings("gaps.reasons", gaps.bySubgroup().values().toArray(new String[0]));
  }

  private static void putShares(Message reply, String rowsKey, String sharesKey, List<RowShare> rowShares) {
    List<Integer> rows = new ArrayList<>();
    double[] shares = new double[rowShares.size()];
    for (RowShare rowShare : rowShares) {
      shares[rows.size()] = rowShare.share();
      rows.add(rowShare.row());
    }
    reply.putRows(rowsKey, rows).put(sharesKey, shares);
  }

  private static void putCounts(Message reply, String namesKey, String countsKey, Map<String, Integer> counts) {
    String[] names = counts.keySet().toArray(new String[0]);
    int[] values = new int[names.length];
    for (int k = 0; k < names.length; k++) {
      values[k] = counts.get(names[k]);
    }
    reply.putStrings(namesKey, names).putIntegers(countsKey, values);
  }

  private static void putNotices(Message reply, List<Notice> notices) {
    String[] codes = new String[notices.size()];
    String[] severities = new String[codes.length];
    String[] messages = new String[codes.length];
    for (int k = 0; k < codes.length; k++) {
      Notice notice = notices.get(k);
      codes[k] = Names.of(notice.kind());
      severities[k] = notice.kind().isWarning() ? "warning" : notice.kind() == Notice.Kind.REMARK ? "remark" : "note";
      messages[k] = notice.message();
      reply.putRows("notices.rows." + (k + 1), notice.rows());
    }
    reply.putStrings("notices.code", codes).putStrings("notices.severity", severities)
        .putStrings("notices.message", messages);
  }
}
