package org.pelate.internal.summary;

import org.pelate.internal.data.Table;
import org.pelate.internal.model.Summary;
import org.pelate.internal.model.WorkingModels;
import org.pelate.spec.Options;

/** Which summary each kind of point has. */
public final class Summaries {
  private Summaries() {}

  /** The models of the whole sample, not yet fitted. */
  public static WorkingModels models(Table table, Options options) {
    return new WorkingModels(table, options, Summaries::of);
  }

  private static Summary of(WorkingModels models, Summary full) {
    if (models.cells().points().hasBasis()) {
      return models.cells().ofDose() ? new DoseResponse(models) : new Projection(models);
    }
    return switch (models.cells().points().kind()) {
      case MEAN, HORIZON -> new Mean(models);
      case RATE -> new Rate(models);
      case QUANTILE -> new Quantile(models, (Quantile) full);
      case CURVE -> new RiskCurve(models);
      case HAZARD -> new HazardRatio(models);
    };
  }
}
