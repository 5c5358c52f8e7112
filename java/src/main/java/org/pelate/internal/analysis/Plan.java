package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.pelate.internal.data.Layout;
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
  private final Map<String, String> omitted;
  /** Null unless later splits need them. */
  private final Data data;

  /** {@code dataKept} says whether the caller holds on to the data, which then count against the heap. */
  public Plan(Data data, Options options, OutsideLearner outside, boolean dataKept, Progress progress) {
    this.options = Require.present(options, "options");
    this.progress = progress;
    boolean repeated = options.repeats() > 1 && (Learning.asked(options) || outside.any());
    Omission<Preparation> kept =
        Omission.of(data, rest -> Preparation.of(rest, options, outside, 0, dataKept || repeated, progress));
    this.data = repeated ? kept.data() : null;
    first = kept.result();
    omitted = kept.reasons();
    // All splits keep the rows that the first kept, so that they describe one population.
    this.outside = outside.afterTrimming(first.trimmedRows());
    check = SelfCheck.of(kept.data(), first, outside);
  }

  /** The rows that no estimate rests on, as they were trimmed or have no weight. */
  public List<Integer> unusedRows() {
    Layout layout = first.models().sample().layout();
    BitSet unused = new BitSet();
    unused.set(0, layout.dataRows());
    layout.rows(layout.allTiles()).forEach(unused::clear);
    return unused.stream().boxed().toList();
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
    return check.addTo(findings.with(new Gaps(findings.gaps().byCell(), omitted)));
  }
}
