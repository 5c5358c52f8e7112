package org.pelate.internal.analysis;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.pelate.spec.Data;
import org.pelate.spec.Family;
import org.pelate.spec.Horizons;
import org.pelate.spec.Outcome;

/** Some rows of the data as independent ones, with one outcome at the last of any horizons, and no supplied values. */
record Subsample(Data data, Family family) {
  /** {@code family} is that of the first outcome. */
  static List<Subsample> byOutcome(Data data, int[] rows, Collection<String> covariates, Family family) {
    List<Subsample> samples = new ArrayList<>();
    samples.add(new Subsample(of(data, data.outcomeName(), take(data.outcome(), rows), rows, covariates), family));
    for (Outcome each : data.furtherOutcomes()) {
      samples.add(new Subsample(of(data, each.name(), take(each.values(), rows), rows, covariates), each.family()));
    }
    return samples;
  }

  private static Data of(Data data, String outcomeName, double[] outcome, int[] rows, Collection<String> covariates) {
    DoubleBuffer first = data.outcome();
    boolean[] missing = new boolean[rows.length];
    boolean[] inTarget = new boolean[rows.length];
    for (int i = 0; i < rows.length; i++) {
      inTarget[i] = data.isTarget(rows[i]);
      missing[i] = Double.isNaN(first.get(rows[i]));
      outcome[i] = missing[i] ? 0 : outcome[i];
    }
    Data.Builder part = Data.builder(outcome, take(data.arms(), rows), data.armNames(),
        data.armNames().get(data.reference())).outcomeName(outcomeName).treatmentName(data.treatmentName());
    if (data.horizons().isPresent()) {
      Horizons all = data.horizons().get();
      part.events(take(data.status().orElseThrow(), rows), Horizons.of(all.measure(), Collections.max(all.times())));
    } else {
      data.status().ifPresentOrElse(status -> part.events(take(status, rows)), () -> part.missing(missing));
    }
    if (data.hasTargetRows()) {
      part.target(inTarget);
    }
    data.basis().forEach((name, values) -> part.basis(name, take(values, rows)));
    data.exposure().ifPresent(times -> part.exposure(take(times, rows)));
    data.subgroups().ifPresent(
        groups -> part.subgroups(data.subgroupVariable(), take(groups, rows), data.subgroupNames()));
    data.weights().ifPresent(weights -> part.weights(take(weights, rows)));
    data.clusters().ifPresent(clusters -> part.clusters(take(clusters, rows)));
    for (String name : covariates) {
      double[] values = take(data.covariate(name), rows);
      if (data.levels(name).isEmpty()) {
        part.covariate(name, values);
      } else {
        part.factor(name, Arrays.stream(values).mapToInt(value -> (int) value).toArray(), data.levels(name));
      }
    }
    return part.build();
  }

  private static double[] take(DoubleBuffer column, int[] rows) {
    double[] values = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      values[i] = column.get(rows[i]);
    }
    return values;
  }

  private static int[] take(IntBuffer column, int[] rows) {
    return Arrays.stream(rows).map(column::get).toArray();
  }
}
