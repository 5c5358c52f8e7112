package org.pelate.internal.model;

import org.pelate.internal.data.Sample;
import org.pelate.internal.data.Tile;
import org.pelate.internal.data.TileVector;
import org.pelate.internal.numeric.Vectors;

/** A predictor that is computed from others, by a step of every fit. */
public abstract class Derived implements Predictor {
  final Sample sample;
  private final String description;
  private final TileVector values;

  private Derived(Sample sample, String description) {
    this.sample = sample;
    this.description = description;
    values = new TileVector(sample.layout());
  }

  public static Predictor product(WorkingModels models, Predictor first, Predictor second) {
    return added(models, new Product(models.sample(), first, second));
  }

  /** Less its mean under the case weights. */
  public static Predictor centred(WorkingModels models, Predictor source) {
    return added(models, new Centred(models.sample(), source));
  }

  @Override
  public final String description() {
    return description;
  }

  @Override
  public final double[] values(Tile tile) {
    return values.get(tile.index());
  }

  /** Called once in each fit, before any tile is written. */
  void prepare() {}

  abstract void write(Tile tile, double[] out);

  private static Predictor added(WorkingModels models, Derived derived) {
    models.addStep(() -> {
      derived.prepare();
      for (int index = 0; index < derived.sample.tileCount(); index++) {
        Tile tile = derived.sample.tile(index);
        derived.write(tile, derived.values.reserve(tile));
      }
    });
    return derived;
  }

  private static final class Product extends Derived {
    private final Predictor first;
    private final Predictor second;

    Product(Sample sample, Predictor first, Predictor second) {
      super(sample, first.description());
      this.first = first;
      this.second = second;
    }

    @Override
    void write(Tile tile, double[] out) {
      Vectors.multiply(first.values(tile), second.values(tile), tile.size(), out);
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {
      first.addInfluence(times(adjoint, second), influence);
      second.addInfluence(times(adjoint, first), influence);
    }

    private static Adjoint times(Adjoint adjoint, Predictor factor) {
      return (tile, out) -> {
        adjoint.write(tile, out);
        Vectors.multiply(out, factor.values(tile), tile.size(), out);
      };
    }
  }

  private static final class Centred extends Derived {
    private final Predictor source;
    private double totalWeight;
    private double mean;

    Centred(Sample sample, Predictor source) {
      super(sample, source.description());
      this.source = source;
    }

    @Override
    void prepare() {
      totalWeight = sample.sum(Tile::weight, tile -> Vectors.indicator(true));
      mean = sample.sum(Tile::weight, source::values) / totalWeight;
    }

    @Override
    void write(Tile tile, double[] out) {
      Vectors.affine(source.values(tile), 1, -mean, tile.size(), out);
    }

    @Override
    public void addInfluence(Adjoint adjoint, TileVector influence) {
      double[] scratch = sample.newScratch();
      double inMean = -sample.sum(tile -> adjoint.values(tile, scratch), tile -> Vectors.indicator(true)) / totalWeight;
      for (int index : sample.layout().tiles()) {
        Tile tile = sample.tile(index);
        Vectors.multiply(tile.weight(), values(tile), tile.size(), scratch);
        Vectors.addScaled(scratch, inMean, tile.size(), influence.reserve(tile));
      }
      source.addInfluence((tile, out) -> {
        adjoint.write(tile, out);
        Vectors.addScaled(tile.weight(), inMean, tile.size(), out);
      }, influence);
    }
  }
}
