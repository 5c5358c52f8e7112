package org.pelate.report;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How a boosted model went.
 *
 * @param name as in "propensity model"
 * @param trees the trees in each fold, after its smooth start
 * @param heldOutFit the share of the deviance that it explains in rows that it did not see: for a mean, R squared
 * @param importance each variable's share of the fall in the loss, largest first
 */
public record LearnedModel(String name, int trees, double heldOutFit, Map<String, Double> importance) {
  /** Copies the map. */
  public LearnedModel {
    importance = Collections.unmodifiableMap(new LinkedHashMap<>(importance));
  }
}
