package org.pelate.internal.guard;

import java.util.List;
import java.util.Set;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;

/** Checks of single arguments, each naming the argument, its value and what it should be. */
public final class Require {
  private Require() {}

  public static void that(boolean holds, String name, Object value, String wanted) {
    if (!holds) {
      throw new PelateException(Code.ARGUMENT, "`" + name + "` is " + value + ", but must be " + wanted + ".");
    }
  }

  public static <T> T present(T value, String name) {
    that(value != null, name, null, "given");
    return value;
  }

  public static <T> List<T> elements(T[] values, String name) {
    for (T value : present(values, name)) {
      present(value, name);
    }
    return List.of(values);
  }

  public static List<String> distinct(List<String> names, String name) {
    List<String> copied = elements(present(names, name).toArray(new String[0]), name);
    that(!copied.isEmpty() && Set.copyOf(copied).size() == copied.size(), name, copied, "distinct names");
    return copied;
  }

  /** The position of a value among the choices. */
  public static int among(String value, List<String> choices, String name) {
    that(value != null && choices.contains(value), name, value, "one of " + choices);
    return choices.indexOf(value);
  }

  public static int position(int value, int count, String name) {
    that(value >= 0 && value < count, name, value, "from 0 to " + (count - 1));
    return value;
  }

  public static double level(double value) {
    that(value > 0 && value < 1, "level", value, "between 0 and 1, such as 0.95");
    return value;
  }

  public static int count(int value, int least, int limit, String name) {
    that(value >= least, name, value, "at least " + least);
    atMost(value, limit, "`" + name + "`");
    return value;
  }

  /** For the parts of a stored result. */
  public static void intact(boolean holds, String part) {
    if (!holds) {
      throw new PelateException(Code.FORMAT, "The stored result is damaged in its " + part + ". Fit it again.");
    }
  }

  public static void atMost(long value, long limit, String what) {
    if (value > limit) {
      throw new PelateException(Code.LIMIT,
          Names.format("The limit on %s is %,d, and this job has %,d. Use fewer.", what, limit, value));
    }
  }
}
