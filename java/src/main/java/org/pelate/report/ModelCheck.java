package org.pelate.report;

import java.util.List;

/**
 * What came of comparing the regressions with learned models. Agreement is no proof: both miss a confounder that was
 * not measured.
 *
 * @param verdict what was found
 * @param rows how many rows were compared; of many, a sample is
 * @param terms the terms that were compared; of several horizons, those of the last
 * @param remarks why the check could not run; or if the two differ, the shapes that the regressions miss
 */
public record ModelCheck(Verdict verdict, int rows, List<Comparison> terms, List<String> remarks) {
  /** That of an analysis that was not to be checked. */
  public static final ModelCheck NOT_ASKED = new ModelCheck(Verdict.NOT_ASKED, 0, List.of(), List.of());

  /** Copies the lists. */
  public ModelCheck {
    terms = List.copyOf(terms);
    remarks = List.copyOf(remarks);
  }

  /** The outcomes of a check. */
  public enum Verdict {
    /** The options did not ask for one, or no model is a regression. */
    NOT_ASKED,
    /** It could not be made. */
    NOT_POSSIBLE,
    /** No term differs by enough to matter. */
    AGREES,
    /** Some term does, and there is a warning. */
    DIFFERS
  }

  /**
   * One term in the two analyses, on the rows that were compared. Ratios are on the log scale.
   *
   * @param name the term's
   * @param regression its estimate from the regressions
   * @param learned its estimate from the learned models
   * @param agrees whether the difference is too small to matter, or could well be chance
   */
  public record Comparison(String name, double regression, double learned, boolean agrees) {}
}
