package org.pelate.internal.numeric;

/**
 * The SplitMix64 generator of Steele, Lea and Flood (2014), on a stream fixed by a seed and a task's number. It is
 * written out because the JDK does not promise to keep its generators' sequences from one version to the next.
 */
public final class RandomStream {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private long state;

  public RandomStream(long seed, long task) {
    state = derive(seed, task);
  }

  /** A seed for the part of a job that the key names. */
  public static long derive(long seed, long key) {
    return mix(mix(seed + GOLDEN_GAMMA) + key * GOLDEN_GAMMA);
  }

  public long nextLong() {
    state += GOLDEN_GAMMA;
    return mix(state);
  }

  /** Uniform on 0 to bound - 1: the high part of a 63-bit fraction times the bound, with a bias below 2^-32. */
  public int nextInt(int bound) {
    return (int) Math.multiplyHigh(nextLong() >>> 1, 2L * bound);
  }

  /** At most {@code count} of the items, in their order: one drawn from each of so many equal runs. */
  public int[] oneOfEachRun(int[] items, int count) {
    int[] drawn = new int[Math.min(count, items.length)];
    for (int run = 0; run < drawn.length; run++) {
      int from = (int) ((long) run * items.length / drawn.length);
      drawn[run] = items[from + nextInt((int) ((run + 1L) * items.length / drawn.length) - from)];
    }
    return drawn;
  }

  /** Uniform on the open interval from 0 to 1. */
  public double nextUniform() {
    return ((double) (nextLong() >>> 12) + 0.5) * 0x1p-52;
  }

  public double nextExponential() {
    return -StrictMath.log(nextUniform());
  }

  /** By the Box-Muller transform. */
  public double nextNormal() {
    return Math.sqrt(2 * nextExponential()) * StrictMath.cos(2 * Math.PI * nextUniform());
  }

  /** The median of the trials' uniforms is a beta variate, and says on which side half of them fall (Devroye 1986). */
  public int nextBinomial(int trials, double chance) {
    int successes = 0;
    int left = trials;
    double below = chance;
    while (left > 16) {
      int rank = left / 2 + 1;
      double gamma = nextGamma(rank);
      double median = gamma / (gamma + nextGamma(left - rank + 1.0));
      successes += median <= below ? rank : 0;
      left = median <= below ? left - rank : rank - 1;
      below = median <= below ? (below - median) / (1 - median) : below / median;
    }
    for (; left > 0; left--) {
      successes += nextUniform() <= below ? 1 : 0;
    }
    return successes;
  }

  /** By the method of Marsaglia and Tsang (2000), for a shape of 1 or more. */
  private double nextGamma(double shape) {
    double d = shape - 1.0 / 3;
    while (true) {
      double z = nextNormal();
      double root = 1 + z / Math.sqrt(9 * d);
      double v = root * root * root;
      if (v > 0 && -nextExponential() < z * z / 2 + d * (1 - v + StrictMath.log(v))) {
        return d * v;
      }
    }
  }

  private static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
