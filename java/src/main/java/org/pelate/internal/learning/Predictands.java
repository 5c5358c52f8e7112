package org.pelate.internal.learning;

import java.util.List;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.data.Layout;
import org.pelate.internal.data.Points;
import org.pelate.internal.guard.Spelling;
import org.pelate.internal.guard.SubgroupFault;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Horizons;
import org.pelate.spec.Outcome;

/**
 * The outcomes that a learner is to predict. It learns means alone, so a rate has it learn the count and the time at
 * risk, and a whole follow-up the risks by the knots. A quantile of a number has only its scores learned.
 */
public record Predictands(Data data, Layout layout) {
  public static Predictands of(Data data, Layout layout) {
    Points points = layout.cells().points();
    if (points.predictsMeans()) {
      return new Predictands(data, layout);
    }
    Data learned = data;
    Points means = Points.at(points.followsToEnd() ? new Horizons(points.measure(), points.knots()) : null);
    if (points.kind() == Points.Kind.RATE) {
      double[] exposure = new double[data.rows()];
      data.exposure().orElseThrow().get(exposure);
      Outcome time = Outcome.of("time at risk", exposure, Family.POISSON);
      learned = data.toBuilder().furtherOutcomes(time).build();
      means = Points.outcomes(List.of(data.outcomeName(), time.name()));
    }
    boolean[] used = new boolean[data.rows()];
    layout.rows(layout.tiles()).forEach(row -> used[row] = true);
    Layout seen = new Layout(learned, layout.cells().at(means), used);
    for (int cell = 0; cell < seen.cells().count(); cell++) {
      if (seen.cellTiles(cell).length == 0) {
        throw new PelateException(Code.ARMS, "No outcome is known in the " + seen.cells().describe(cell) + ", so "
            + "there is nothing to learn from. " + Spelling.of("Use learner \"glm\"."),
            new SubgroupFault(seen.cells().group(cell)));
      }
    }
    return new Predictands(learned, seen);
  }
}
