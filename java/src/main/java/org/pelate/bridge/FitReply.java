package org.pelate.bridge;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.pelate.internal.analysis.Findings;
import org.pelate.internal.check.Names;
import org.pelate.internal.inference.Curve;
import org.pelate.internal.inference.Replicates;
import org.pelate.report.ArmDiagnostics;
import org.pelate.report.Diagnostics;
import org.pelate.report.Notice;
import org.pelate.report.RowShare;

/** Flattens findings for R. */
final class FitReply {
  private FitReply() {}

  static Message of(Findings findings) {
    Curve.Point contrast = findings.curve().contrast();
    Message reply = new Message()
        .put("estimate", contrast.estimate())
        .put("standard_error", contrast.standardError())
        .put("means", findings.treated().estimate(), findings.control().estimate())
        .put("means.standard_error", findings.treated().standardError(), findings.control().standardError())
        .put("weights", findings.rows().weights())
        .put("scores", findings.rows().scores())
        .put("influence", findings.rows().influence());
    CurveCalls.putIntervals(reply, findings.interval(), findings.treated(), findings.control());
    if (findings.rows().treatedPredictions().length > 0) {
      reply.put("predictions.treated", findings.rows().treatedPredictions());
    }
    if (findings.rows().controlPredictions().length > 0) {
      reply.put("predictions.control", findings.rows().controlPredictions());
    }
    if (findings.replicates() != null) {
      putReplicates(reply, findings.replicates());
    }
    putDiagnostics(reply, findings.diagnostics());
    putNotices(reply, findings.notices());
    CurveCalls.putCurve(reply, findings.curve());
    return reply;
  }

  static void putReplicates(Message reply, Replicates replicates) {
    reply.put("replicates.estimate", replicates.estimate())
        .put("replicates.treated", replicates.treated())
        .put("replicates.control", replicates.control())
        .put("replicates.statistic", replicates.statistic())
        .putStrings("replicates.status", replicates.status());
  }

  static Replicates readReplicates(Message request) {
    return new Replicates(request.numbers("replicates.estimate"), request.numbers("replicates.treated"),
        request.numbers("replicates.control"), request.numbers("replicates.statistic"),
        request.strings("replicates.status"));
  }

  private static void putDiagnostics(Message reply, Diagnostics diagnostics) {
    ArmDiagnostics treated = diagnostics.treated();
    ArmDiagnostics control = diagnostics.control();
    reply.putIntegers("arm_sizes", treated.rows(), control.rows())
        .putIntegers("clusters", diagnostics.clusters())
        .putRows("trimmed_rows", diagnostics.trimmedRows())
        .put("diagnostics.score_range", treated.lowestScore(), treated.highestScore(), control.lowestScore(),
            control.highestScore())
        .put("diagnostics.effective_sizes", treated.effectiveSize(), control.effectiveSize())
        .put("diagnostics.constraint_error", diagnostics.constraintError())
        .putStrings("diagnostics.dropped_columns", diagnostics.droppedColumns().toArray(new String[0]))
        .putIntegers("diagnostics.refits", diagnostics.refits());
    putShares(reply, "diagnostics.largest_weight_rows", "diagnostics.largest_weights",
        List.of(treated.largestWeight(), control.largestWeight()));
    putShares(reply, "diagnostics.influential_rows", "diagnostics.influential_shares", diagnostics.influential());
    putCounts(reply, "diagnostics.models", "diagnostics.iterations", diagnostics.iterations());
    putCounts(reply, "diagnostics.failure_causes", "diagnostics.failure_counts", diagnostics.failures());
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
      severities[k] = notice.kind().isWarning() ? "warning" : "note";
      messages[k] = notice.message();
      reply.putRows("notices.rows." + (k + 1), notice.rows());
    }
    reply.putStrings("notices.code", codes).putStrings("notices.severity", severities)
        .putStrings("notices.message", messages);
  }
}
