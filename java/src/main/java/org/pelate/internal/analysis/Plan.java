package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.pelate.internal.guard.Require;
import org.pelate.internal.inference.Replicates;
import org.pelate.internal.job.Progress;
import org.pelate.internal.learning.Learning;
import org.pelate.internal.learning.OutsideLearner;
import org.pelate.spec.Data;
import org.pelate.spec.Options;

/** All the analyses of one job: one for each split into folds, and the check of a fit with regressions. */
public final class Plan {
  private final Options options;
  private final OutsideLearner outside;
  private final Progress progress;
  private final Preparation first;
  private final SelfCheck check;
  /** Null unless later splits need them. */
  private final Data data;

  /** {@code dataKept} says whether the caller holds on to the data, which then count against the heap. */
  public Plan(Data data, Options options, OutsideLearner outside, boolean dataKept, Progress progress) {
    this.options = Require.present(options, "options");
    this.progress = progress;
    boolean repeated = options.repeats() > 1 && (Learning.asked(options) || outside.any());
    this.data = repeated ? data : null;
    first = Preparation.of(data, options, outside, 0, dataKept || repeated, progress);
    // All splits keep the rows that the first kept, so that they describe one population.
    this.outside = outside.afterTrimming(first.trimmedRows());
    check = SelfCheck.of(data, first, outside);
  }

  public List<Integer> trimmedRows() {
    return first.trimmedRows();
  }

  /** Does something with the analysis of each split in turn. */
  public <T> List<T> eachSplit(Function<Analysis, T> action) {
    List<T> results = new ArrayList<>(List.of(action.apply(new Analysis(first, progress))));
    for (int split = 1; data != null && split < options.repeats(); split++) {
      Data own = outside.any() ? outside.laterSplits().get(split - 1).apply(data) : data;
      results.add(action.apply(new Analysis(Preparation.of(own, options, outside, split, true, progress), progress)));
    }
    return results;
  }

  /** {@code bootstrap} is one that was run elsewhere, or null. */
  public Findings findings(Replicates bootstrap) {
    Findings findings = Splits.median(eachSplit(one -> bootstrap == null ? one.findings() : one.findings(bootstrap)));
    return check.addTo(findings);
  }
}
