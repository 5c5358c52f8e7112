package org.pelate.internal.analysis;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.pelate.error.PelateException;
import org.pelate.internal.data.RowWeights;
import org.pelate.internal.guard.SubgroupFault;
import org.pelate.spec.Data;

/**
 * The result of a step, once the subgroups that have too few rows for it are left out.
 *
 * @param data without those subgroups, whose rows have the weight 0
 * @param reasons why each was left out, by its name
 */
record Omission<T>(T result, Data data, Map<String, String> reasons) {
  /** If no subgroup is left, it fails as the step first did. */
  static <T> Omission<T> of(Data given, Function<Data, T> step) {
    Map<String, String> reasons = new LinkedHashMap<>();
    PelateException first = null;
    Data data = given;
    while (true) {
      try {
        return new Omission<>(step.apply(data), data, reasons);
      } catch (PelateException failure) {
        first = first == null ? failure : first;
        if (!(failure.getCause() instanceof SubgroupFault fault) || data.subgroupNames().size() < 2) {
          throw first;
        }
        reasons.put(data.subgroupNames().get(fault.group()), failure.getMessage());
        data = without(data, fault.group());
      }
    }
  }

  private static Data without(Data data, int group) {
    IntBuffer groups = data.subgroups().orElseThrow();
    List<String> names = new ArrayList<>(data.subgroupNames());
    names.remove(group);
    int[] renumbered = new int[data.rows()];
    Arrays.setAll(renumbered, row -> groups.get(row) < group ? groups.get(row) : Math.max(0, groups.get(row) - 1));
    return data.toBuilder().weights(new RowWeights(data).where(row -> groups.get(row) != group, data.rows()))
        .subgroups(data.subgroupVariable(), renumbered, names).build();
  }
}
