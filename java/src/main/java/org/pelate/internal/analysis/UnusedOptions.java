package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.learning.Learning;
import org.pelate.report.Notice;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Options;

/** Tells a Java caller of options that were set and have no effect. R sees to its own arguments. */
public final class UnusedOptions {
  private UnusedOptions() {}

  public static List<Notice> of(Data data, Options options) {
    boolean bootstrap = options.inference() == Inference.BOOTSTRAP;
    boolean draws = bootstrap && options.resample(0).isEmpty();
    boolean trees = Learning.asked(options);
    Map<String, String> needs = new TreeMap<>();
    if (!draws) {
      needs.put("replicates", bootstrap ? "beside resamples()" : "without Inference.BOOTSTRAP");
    }
    if (!trees) {
      List.of("folds", "repeats", "refit", "boosting").forEach(name -> needs.put(name, "without Learner.BOOSTING"));
    }
    if (!draws && !trees) {
      needs.put("seed", bootstrap ? "beside resamples()" : "without Inference.BOOTSTRAP or Learner.BOOSTING");
    }
    if (options.inference() != Inference.JACKKNIFE || data.sampling().scales().hasRemaining()) {
      needs.put("exactJackknifeLimit", "unless the jackknife deletes rows or clusters");
    }
    needs.keySet().retainAll(options.chosen());
    if (options.family() != Family.GAUSSIAN && !Methods.has(options.method(), Methods.Trait.OUTCOME_MODEL)) {
      needs.put("family", "with Method." + options.method() + ", which fits no outcome model");
    }
    if (options.dropout().isPresent() && data.status().isEmpty() && !Combinations.anyMissing(data)) {
      needs.put("dropout", "when no outcome is marked as missing");
    }
    List<Notice> notices = new ArrayList<>();
    for (Map.Entry<String, String> need : needs.entrySet()) {
      notices.add(new Notice(Notice.Kind.UNUSED_OPTION, need.getKey() + "() has no effect " + need.getValue() + ".",
          List.of()));
    }
    return notices;
  }
}
