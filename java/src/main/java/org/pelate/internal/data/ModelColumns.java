package org.pelate.internal.data;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The covariates of every working model, by name, after defaults are filled in. */
public record ModelColumns(List<List<String>> propensity, List<List<String>> outcome, List<String> calibrated) {
  /** The distinct column sets. Models with equal ones share a design. */
  public Set<List<String>> designs() {
    Set<List<String>> designs = new LinkedHashSet<>(propensity);
    designs.addAll(outcome);
    return designs;
  }
}
