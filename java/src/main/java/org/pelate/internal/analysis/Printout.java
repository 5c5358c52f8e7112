package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import org.pelate.internal.guard.Names;
import org.pelate.internal.inference.Estimates;
import org.pelate.internal.likelihood.EffectScale;
import org.pelate.report.Interval;
import org.pelate.report.Notice;
import org.pelate.spec.Effect;

/** Findings as a few lines for people. */
public final class Printout {
  private Printout() {}

  public static String of(Findings findings) {
    Estimates estimates = findings.estimates();
    Findings.Settings settings = findings.settings();
    // Ratios of either kind are shown on their own scale.
    EffectScale scale = new EffectScale(estimates.effect() == Effect.DIFFERENCE ? Effect.DIFFERENCE : Effect.RATIO);
    List<String> lines = new ArrayList<>();
    for (int term = 0; term < estimates.cells().termCount(); term++) {
      Interval limits = findings.intervals().get(term);
      double estimate = estimates.estimate(estimates.cells().coefficients(term));
      lines.add(Names.format("%s (%s) by %s: %.5g, %.4g%% interval %.5g to %.5g (%s)", estimates.cells().termName(term),
          Names.of(estimates.effect()).replace('_', ' '), settings.method(), scale.inverse(estimate),
          100 * settings.level(), scale.inverse(limits.lower()), scale.inverse(limits.upper()),
          Names.of(settings.inference())));
    }
    for (Notice notice : findings.notices()) {
      lines.add((notice.kind().isWarning() ? "Warning: " : "Note: ") + notice.message());
    }
    return String.join("\n", lines);
  }
}
