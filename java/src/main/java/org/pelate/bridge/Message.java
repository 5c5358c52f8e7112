package org.pelate.bridge;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;
import org.pelate.internal.guard.Names;

/** A flat map from names to arrays: a request or a reply. Taking an array removes it, which frees its memory early. */
final class Message {
  private final Map<String, Object> arrays = new LinkedHashMap<>();

  Message put(String key, double... values) {
    arrays.put(key, values);
    return this;
  }

  Message putIntegers(String key, int... values) {
    arrays.put(key, values);
    return this;
  }

  Message putStrings(String key, String... values) {
    arrays.put(key, values);
    return this;
  }

  /** Stores columns as {@code key.1}, {@code key.2} and so on. */
  Message putColumns(String key, double[][] columns) {
    for (int k = 0; k < columns.length; k++) {
      put(key + "." + (k + 1), columns[k]);
    }
    return this;
  }

  /** Stores indices from 0 as R's numbers from 1. */
  Message putRows(String key, List<Integer> rows) {
    int[] numbers = new int[rows.size()];
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] = rows.get(k) + 1;
    }
    return putIntegers(key, numbers);
  }

  boolean has(String key) {
    return arrays.containsKey(key);
  }

  String[] keys() {
    return arrays.keySet().toArray(new String[0]);
  }

  /** The array, which stays. */
  Object peek(String key) {
    return arrays.get(key);
  }

  double[] numbers(String key) {
    Object array = take(key);
    if (array instanceof int[] integers) {
      double[] numbers = new double[integers.length];
      for (int k = 0; k < numbers.length; k++) {
        numbers[k] = integers[k];
      }
      return numbers;
    }
    return (double[]) array;
  }

  /** A number too large for an int becomes the largest int, which the limits then refuse. */
  int[] integers(String key) {
    Object array = take(key);
    if (array instanceof double[] numbers) {
      int[] integers = new int[numbers.length];
      for (int k = 0; k < numbers.length; k++) {
        integers[k] = (int) numbers[k];
      }
      return integers;
    }
    return (int[]) array;
  }

  String[] strings(String key) {
    return (String[]) take(key);
  }

  /** Takes {@code key.1}, {@code key.2} and so on; there may be none. */
  double[][] columns(String key) {
    List<double[]> columns = new ArrayList<>();
    while (has(key + "." + (columns.size() + 1))) {
      columns.add(numbers(key + "." + (columns.size() + 1)));
    }
    return columns.toArray(new double[0][]);
  }

  String string(String key) {
    return strings(key)[0];
  }

  double number(String key) {
    return numbers(key)[0];
  }

  double number(String key, double otherwise) {
    return has(key) ? number(key) : otherwise;
  }

  int integer(String key, int otherwise) {
    return has(key) ? integers(key)[0] : otherwise;
  }

  <E extends Enum<E>> E choice(String key, E otherwise) {
    return has(key) ? Names.parse(otherwise.getDeclaringClass().getEnumConstants(), strings(key)[0], key) : otherwise;
  }

  private Object take(String key) {
    Object array = arrays.remove(key);
    if (array == null) {
      throw new PelateException(Code.FORMAT, "`" + key + "` is missing. If this is a saved fit, it is damaged.");
    }
    return array;
  }
}
