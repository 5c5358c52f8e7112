package org.pelate.internal.data;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The covariates of every working model, by name, after defaults are filled in.
 *
 * @param dropout those of the model for being seen; null if it has none
 * @param selection those of the model for being in the study; null without a target's rows
 * @param targetMeans those of the calibrated covariates, if they are known; otherwise none
 */
public record ModelColumns(List<List<String>> propensity, List<List<String>> outcome, List<String> calibrated,
    List<String> dropout, List<String> selection, Map<String, Double> targetMeans) {
  /** With only these propensity models, and any model for being seen. */
  public static ModelColumns ofScores(List<List<String>> propensity, List<String> dropout) {
    return new ModelColumns(propensity, List.of(), List.of(), dropout, null, Map.of());
  }

  /** The same with other propensity and outcome models. */
  public ModelColumns with(List<List<String>> otherPropensity, List<List<String>> otherOutcome) {
    return new ModelColumns(otherPropensity, otherOutcome, calibrated, dropout, selection, targetMeans);
  }

  /** Every covariate of any model, once. */
  public Set<String> covariates() {
    Set<String> covariates = adjusted();
    covariates.addAll(dropout == null ? List.of() : dropout);
    return covariates;
  }

  /** The same without the model for being seen. */
  public Set<String> adjusted() {
    Set<String> covariates = new LinkedHashSet<>();
    designs().forEach(covariates::addAll);
    covariates.addAll(calibrated);
    return covariates;
  }

  /** Those of them that a prediction may use, as the target population has them too. */
  public Set<String> predictive() {
    return selection == null ? adjusted() : with(List.of(), outcome).adjusted();
  }

  /** The distinct column sets of the propensity, outcome and selection models. Equal ones share a design. */
  public Set<List<String>> designs() {
    Set<List<String>> designs = new LinkedHashSet<>(propensity);
    designs.addAll(outcome);
    if (selection != null) {
      designs.add(selection);
    }
    return designs;
  }
}
