package org.pelate.internal.data;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The covariates of every working model, by name, after defaults are filled in.
 *
 * @param dropout those of the model for being seen; null if it has none
 */
public record ModelColumns(List<List<String>> propensity, List<List<String>> outcome, List<String> calibrated,
    List<String> dropout) {
  /** Every covariate of any model, once. */
  public Set<String> covariates() {
    Set<String> covariates = new LinkedHashSet<>();
    designs().forEach(covariates::addAll);
    covariates.addAll(calibrated);
    covariates.addAll(dropout == null ? List.of() : dropout);
    return covariates;
  }

  /** The distinct column sets of the propensity and outcome models. Models with equal ones share a design. */
  public Set<List<String>> designs() {
    Set<List<String>> designs = new LinkedHashSet<>(propensity);
    designs.addAll(outcome);
    return designs;
  }
}
