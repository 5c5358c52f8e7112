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
  /** The distinct column sets of the propensity and outcome models. Models with equal ones share a design. */
  public Set<List<String>> designs() {
    Set<List<String>> designs = new LinkedHashSet<>(propensity);
    designs.addAll(outcome);
    return designs;
  }
}
