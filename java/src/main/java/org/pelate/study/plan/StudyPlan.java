package org.pelate.study.plan;

import java.util.List;
import org.pelate.error.Limits;
import org.pelate.internal.guard.Require;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.inference.Bootstrap;
import org.pelate.spec.Inference;

/**
 * Everything that determines a study's results. A setting's samples depend on the seed, n, t and rho alone, so its rows
 * are the same whatever else is in the plan, and scenarios and effects are compared on common random numbers.
 *
 * @param settings the cells
 * @param procedures the intervals to try in each
 * @param samples the samples in each cell
 * @param replicates B, for the bootstrap procedures
 * @param level the confidence level
 * @param seed the seed
 */
public record StudyPlan(List<Setting> settings, List<Procedure> procedures, int samples, int replicates, double level,
    long seed) {
  private static final int MOST_SETTINGS = 100_000;

  /** Checks the values and copies the lists. */
  public StudyPlan {
    settings = Require.elements(Require.present(settings, "settings").toArray(new Setting[0]), "settings");
    procedures = Require.elements(Require.present(procedures, "procedures").toArray(new Procedure[0]), "procedures");
    Require.count(settings.size(), 1, MOST_SETTINGS, "settings");
    Require.that(!procedures.isEmpty(), "procedures", "empty", "at least one");
    Require.count(samples, 1, Limits.REPLICATES, "nsim");
    Require.count(replicates, 2, Limits.REPLICATES, Spelling.of("B"));
    Require.level(level);
    for (Procedure procedure : procedures) {
      if (procedure.inference() == Inference.BOOTSTRAP) {
        Bootstrap.requireEnough(level, replicates);
      }
    }
  }
}
