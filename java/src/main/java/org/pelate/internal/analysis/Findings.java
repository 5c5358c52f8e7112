package org.pelate.internal.analysis;

import java.util.List;
import org.pelate.internal.check.Require;
import org.pelate.internal.estimator.Methods;
import org.pelate.internal.inference.Curve;
import org.pelate.internal.inference.Replicates;
import org.pelate.report.ArmMean;
import org.pelate.report.Diagnostics;
import org.pelate.report.Interval;
import org.pelate.report.Notice;
import org.pelate.spec.Estimand;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Link;
import org.pelate.spec.Method;

/**
 * Everything that an analysis found, as plain data. A JSON result is this record, so its components and theirs are a
 * stored format.
 *
 * @param replicates the bootstrap's; null for other inferences
 */
public record Findings(Settings settings, Curve curve, Interval interval, ArmMean treated, ArmMean control, Rows rows,
    Replicates replicates, Diagnostics diagnostics, List<Notice> notices) {
  public Findings {
    Require.intact(settings != null && curve != null && interval != null && treated != null && control != null
        && rows != null && diagnostics != null && Methods.hasLikelihood(settings.method()) == (curve.ratio() != null),
        "parts");
    notices = List.copyOf(notices);
  }

  /** What was asked for. */
  public record Settings(Method method, Inference inference, Estimand estimand, Family family, Link link,
      double level) {
    public Settings {
      Require.intact(method != null && inference != null && estimand != null && family != null && link != null,
          "settings");
    }
  }

  /**
   * Values by row of the data. A row that was not used has weight and influence 0 and NaN for the rest.
   *
   * @param treatedPredictions empty if the arm has no outcome model
   */
  public record Rows(double[] weights, double[] scores, double[] influence, double[] treatedPredictions,
      double[] controlPredictions) {
    public Rows {
      Require.intact(scores.length == weights.length && influence.length == weights.length
          && treatedPredictions != null && controlPredictions != null, "rows");
    }
  }
}
