package org.pelate.bridge;

import java.lang.reflect.Array;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The short arrays of a message in two long ones, because each call from R costs more than a small fit's arithmetic.
 *
 * @param strings the keys, and then the values of those that are strings
 * @param numbers the count of keys, each one's type, each one's length, and then all other values. Both
 *     may end in padding, as rJava sends an array of one element as a scalar
 */
record Parcel(String[] strings, double[] numbers) {
  /** A longer array crosses by itself, to save a copy. In a reply it has the length -1 here. */
  private static final int LONGEST = 4096;
  private static final int NUMBERS = 1;
  private static final int INTEGERS = 2;
  private static final int STRINGS = 3;

  /** Takes the short arrays out of the message. */
  static Parcel of(Message message) {
    String[] keys = message.keys();
    List<String> strings = new ArrayList<>(Arrays.asList(keys));
    List<double[]> parts = new ArrayList<>();
    double[] header = new double[1 + 2 * keys.length];
    header[0] = keys.length;
    parts.add(header);
    int size = header.length;
    for (int k = 0; k < keys.length; k++) {
      Object array = message.peek(keys[k]);
      int type = array instanceof double[] ? NUMBERS : array instanceof int[] ? INTEGERS : STRINGS;
      int length = Array.getLength(array);
      boolean isShort = type == STRINGS || length <= LONGEST;
      header[1 + k] = type;
      header[1 + keys.length + k] = isShort ? length : -1;
      if (type == STRINGS) {
        strings.addAll(Arrays.asList(message.strings(keys[k])));
      } else if (isShort) {
        parts.add(message.numbers(keys[k]));
        size += length;
      }
    }
    DoubleBuffer numbers = DoubleBuffer.allocate(size);
    for (double[] part : parts) {
      numbers.put(part);
    }
    return new Parcel(strings.toArray(new String[0]), numbers.array());
  }

  /** Integers stay numbers, which a message converts when they are taken. */
  void addTo(Message message) {
    int count = (int) numbers[0];
    int nextString = count;
    int nextNumber = 1 + 2 * count;
    for (int k = 0; k < count; k++) {
      int length = (int) numbers[1 + count + k];
      if (numbers[1 + k] == STRINGS) {
        message.putStrings(strings[k], Arrays.copyOfRange(strings, nextString, nextString + length));
        nextString += length;
      } else {
        message.put(strings[k], Arrays.copyOfRange(numbers, nextNumber, nextNumber + length));
        nextNumber += length;
      }
    }
  }
}
