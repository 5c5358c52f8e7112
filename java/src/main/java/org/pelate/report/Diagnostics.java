package org.pelate.report;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How far a result can be trusted.
 *
 * @param treated the treated arm's scores and weights; of several terms, the first one's, and {@link CellMean} has all
 * @param control the same for the arm that it is compared with
 * @param influential the five rows with the largest shares of the squared influence values, largest first; of several
 *     terms, for the one at the last horizon in which they have most
 * @param iterations the steps that each solver took; all converged, or there would be no result
 * @param constraintError the most by which the weights miss a constraint, in standard deviations; 0 if there is none
 * @param droppedColumns the constant and collinear columns
 * @param trimmedRows the indices, from 0, of the rows that trimming dropped
 * @param clusters the number of clusters; 0 if there are none
 * @param refits the bootstrap replicates or jackknife refits that were tried
 * @param failures how many of them failed, by cause
 */
public record Diagnostics(ArmDiagnostics treated, ArmDiagnostics control, List<RowShare> influential,
    Map<String, Integer> iterations, double constraintError, List<String> droppedColumns, List<Integer> trimmedRows,
    int clusters, int refits, Map<String, Integer> failures) {
  /** Copies the collections. */
  public Diagnostics {
    influential = List.copyOf(influential);
    iterations = Collections.unmodifiableMap(new LinkedHashMap<>(iterations));
    droppedColumns = List.copyOf(droppedColumns);
    trimmedRows = List.copyOf(trimmedRows);
    failures = Collections.unmodifiableMap(new TreeMap<>(failures));
  }
}
