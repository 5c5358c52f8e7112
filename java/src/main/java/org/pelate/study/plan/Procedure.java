package org.pelate.study.plan;

import java.util.List;
import org.pelate.internal.analysis.Combinations;
import org.pelate.internal.guard.Require;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;

/**
 * One way to make an interval.
 *
 * @param method the estimator
 * @param inference its inference
 */
public record Procedure(Method method, Inference inference) {
  /** The paper's six (IPW2, PELR, AIPW2, AIPW2B, MCP, MCPB), then MCP with the sandwich and with the jackknife. */
  public static final List<Procedure> DEFAULTS = List.of(
      new Procedure(Method.IPW2, Inference.SANDWICH), new Procedure(Method.PEL, Inference.SANDWICH),
      new Procedure(Method.AIPW2, Inference.SANDWICH), new Procedure(Method.AIPW2, Inference.BOOTSTRAP),
      new Procedure(Method.MCP, Inference.PLUGIN), new Procedure(Method.MCP, Inference.BOOTSTRAP),
      new Procedure(Method.MCP, Inference.SANDWICH), new Procedure(Method.MCP, Inference.JACKKNIFE));

  /** Checks the pair. */
  public Procedure {
    Combinations.checkPair(Require.present(method, "method"), Require.present(inference, "inference"));
  }
}
