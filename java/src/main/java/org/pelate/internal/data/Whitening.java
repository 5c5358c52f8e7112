package org.pelate.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.pelate.internal.job.Workers;
import org.pelate.internal.numeric.Cancellation;
import org.pelate.internal.numeric.Vectors;
import org.pelate.spec.Data;

/**
 * Turns a model's covariates into uncorrelated columns of mean 0 and variance 1 that span the same space. Everything
 * after it is free of the data's units, offsets and contrasts, and cross-products are well conditioned.
 *
 * @param covariates where it appends the whitened columns, each by tile
 * @param dummies where it appends what each was; null for one that was no dummy
 */
record Whitening(Data data, Layout layout, Workers workers, List<double[][]> covariates, List<Dummy> dummies) {
  /** As in R's lm(): a column is collinear when the earlier ones leave less than this share of its spread. */
  private static final double COLLINEAR = 1e-7;
  /** A dummy with less than this share left would lose digits in standing in for its whitened column. */
  private static final double DISTINCT = 1e-2;

  /**
   * Appends one model's columns. The subgroups' indicators follow the named
   * columns, and then the arms' or the dose if they are wanted. Those go without a word if the others span them.
   */
  Design append(List<Column> named, boolean withArms) {
    Cells cells = layout.cells();
    List<String> names = new ArrayList<>();
    List<Supplier<double[][]>> sources = new ArrayList<>();
    for (Column column : named) {
      names.add(column.name());
      sources.add(() -> column.gather(data, layout));
    }
    for (int group = 1; group < cells.groupCount(); group++) {
      names.add(cells.describeGroup(group));
      sources.add(indicator(layout.allTiles(group)));
    }
    for (int arm = 1; withArms && arm < cells.armCount(); arm++) {
      names.add(cells.describeArm(arm));
      sources.add(indicator(layout.tiles(arm, Layout.ANY)));
    }
    if (withArms && cells.ofDose()) {
      names.add(data.treatmentName());
      sources.add(() -> layout.gather(data.dose().orElseThrow()));
    }
    double[][][] columns = new double[sources.size()][][];
    double[] floors = new double[columns.length];
    workers.each(columns.length, j -> {
      columns[j] = sources.get(j).get();
      Moments moments = Moments.standardise(columns[j], layout);
      floors[j] = moments.constant() ? 1 : Math.max(COLLINEAR, moments.rounding() / moments.deviation());
    });
    // Joining two bands' triangles costs as much as a tile of wide data, so width makes no more bands here.
    double[][] triangle = new Bands<>(workers, layout.tiles(), 1, () -> new double[columns.length][columns.length])
        .sum((ofBand, tiles) -> addTiles(ofBand, columns, tiles), (all, band) -> addRows(all, band, band.length));
    int first = covariates.size();
    List<String> kept = new ArrayList<>();
    List<String> dropped = new ArrayList<>();
    List<double[]> basis = new ArrayList<>();
    List<double[]> loadings = new ArrayList<>();
    for (int j = 0; j < columns.length; j++) {
      Cancellation.check();
      double[] loading = orthogonalise(triangle[j], basis);
      if (loading[basis.size()] > floors[j]) {
        kept.add(names.get(j));
        dummies.add(loading[basis.size()] > DISTINCT ? Dummy.of(columns[j], loading, layout) : null);
        basis.add(triangle[j]);
        loadings.add(loading);
        covariates.add(columns[j]);
      } else if (j < named.size()) {
        dropped.add(named.get(j).name());
      }
    }
    double[][] indicators = new double[kept.size()][];
    Arrays.setAll(indicators, j -> dummies.get(first + j) == null ? null : dummies.get(first + j).indicator());
    Design design = new Design(first, kept, dropped, loadings.toArray(new double[0][]), indicators);
    new Bands<>(workers, layout.allTiles(), design.count(), () -> new double[layout.capacity()])
        .run((scratch, tiles) -> whiten(covariates, design, tiles, scratch));
    return design;
  }

  private Supplier<double[][]> indicator(int[] tiles) {
    return () -> {
      double[][] column = new double[layout.tileCount()][];
      for (int tile = 0; tile < column.length; tile++) {
        column[tile] = Arrays.copyOf(Vectors.indicator(Arrays.binarySearch(tiles, tile) >= 0), layout.size(tile));
      }
      return column;
    };
  }

  /**
   * Builds the columns of R in a QR decomposition of the weighted columns, by Householder reflections, tile by tile.
   * Cross-products would square the condition number, and could not tell collinear columns from close ones.
   */
  private void addTiles(double[][] triangle, double[][][] columns, int[] tiles) {
    int count = columns.length;
    double[][] block = new double[count][layout.capacity()];
    double[] root = new double[layout.capacity()];
    for (int tile : tiles) {
      int n = layout.size(tile);
      double[] weights = layout.weights(tile);
      for (int i = 0; i < n; i++) {
        root[i] = Math.sqrt(weights[i] / layout.rowCount());
      }
      for (int j = 0; j < count; j++) {
        Vectors.multiply(columns[j][tile], root, n, block[j]);
      }
      addRows(triangle, block, n);
    }
  }

  /** Folds n rows, which may be those of another band's R, into R. */
  private static void addRows(double[][] triangle, double[][] block, int n) {
    double[] products = new double[block.length + 1];
    for (int j = 0; j < block.length; j++) {
      Cancellation.check();
      for (int k = j; k < block.length; k += 4) {
        Vectors.addFourProducts(block[j], block, j, block.length - j, k - j + 1, n, products);
      }
      reflect(triangle, block, j, products, n);
      Arrays.fill(products, 0);
    }
  }

  /** Folds column j of the block into row j of R; products[1 + k - j] is its inner product with column k. */
  private static void reflect(double[][] triangle, double[][] block, int j, double[] products, int n) {
    double diagonal = triangle[j][j];
    double norm = Math.sqrt(diagonal * diagonal + products[1]);
    if (norm < 1e-100) {
      return;
    }
    double head = diagonal + Math.copySign(norm, diagonal);
    for (int k = j + 1; k < triangle.length; k++) {
      double share = (head * triangle[k][j] + products[1 + k - j]) / (norm * Math.abs(head));
      triangle[k][j] -= share * head;
      Vectors.addScaled(block[j], -share, n, block[k]);
    }
    triangle[j][j] = diagonal - head;
  }

  /** One step of modified Gram-Schmidt. Returns the loadings on the basis, then the norm of what is left. */
  private static double[] orthogonalise(double[] column, List<double[]> basis) {
    double[] loading = new double[basis.size() + 1];
    for (int k = 0; k < basis.size(); k++) {
      loading[k] = Vectors.dot(column, basis.get(k), column.length);
      Vectors.addScaled(basis.get(k), -loading[k], column.length, column);
    }
    loading[basis.size()] = Math.sqrt(Vectors.dot(column, column, column.length));
    Moments.shiftAndScale(column, 0, loading[basis.size()]);
    return loading;
  }

  private void whiten(List<double[][]> covariates, Design design, int[] tiles, double[] explained) {
    double[][] block = new double[design.count()][];
    double[] coefficients = new double[design.count() + 1];
    for (int tile : tiles) {
      for (int j = 0; j < block.length; j++) {
        Cancellation.check();
        block[j] = covariates.get(design.first() + j)[tile];
        System.arraycopy(design.loadings()[j], 0, coefficients, 1, j);
        Vectors.linear(block, 0, j, coefficients, layout.size(tile), explained);
        Vectors.addScaled(explained, -1, layout.size(tile), block[j]);
        Moments.shiftAndScale(block[j], 0, design.loadings()[j][j]);
      }
    }
  }
}
