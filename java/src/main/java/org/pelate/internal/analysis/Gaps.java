package org.pelate.internal.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pelate.internal.data.Cells;
import org.pelate.report.Notice;

/**
 * What has no estimate, and why. It is part of the stored formats.
 *
 * @param byCell a reason for each cell, which is empty if it lacks nothing; none in a result of an earlier release
 * @param bySubgroup for each subgroup that was left out, by its name
 */
public record Gaps(List<String> byCell, Map<String, String> bySubgroup) {
  static final Gaps NONE = new Gaps(List.of(), Map.of());

  public Gaps {
    byCell = List.copyOf(byCell);
    bySubgroup = Collections.unmodifiableMap(new LinkedHashMap<>(bySubgroup));
  }

  List<Notice> notices(Cells cells) {
    List<Notice> notices = new ArrayList<>();
    bySubgroup.forEach((subgroup, reason) -> notices.add(notice("There is no estimate where " + cells.variable() + " = "
        + subgroup + ", and its rows are left out of the models. " + reason)));
    List<String> reasons = byCell.stream().filter(reason -> !reason.isEmpty()).distinct().toList();
    if (!reasons.isEmpty()) {
      String others = reasons.size() == 1 ? "" : " Also affected: " + cells.describe(
          cell -> !byCell.get(cell).isEmpty() && !byCell.get(cell).equals(reasons.get(0))) + ".";
      notices.add(notice("Some terms have no estimate, and are NaN. " + reasons.get(0) + others));
    }
    return notices;
  }

  private static Notice notice(String message) {
    return new Notice(Notice.Kind.NOT_ESTIMABLE, message, List.of());
  }
}
