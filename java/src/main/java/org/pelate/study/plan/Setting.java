package org.pelate.study.plan;

import org.pelate.error.Limits;
import org.pelate.internal.guard.Require;

/**
 * One cell of a study.
 *
 * @param n the sample size
 * @param population where samples come from
 * @param scenario which working models are right
 */
public record Setting(int n, StudyPopulation population, Scenario scenario) {
  /** Checks the values. */
  public Setting {
    Require.count(n, 10, Limits.ROWS, "n");
    Require.present(population, "population");
    Require.present(scenario, "scenario");
  }
}
