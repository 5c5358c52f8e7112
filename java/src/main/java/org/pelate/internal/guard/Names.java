package org.pelate.internal.guard;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.pelate.error.PelateException;

/** How options, codes and columns are spelt in messages and in R. */
public final class Names {
  private static final int MOST_LISTED = 8;
  private static final int MOST_DESCRIBED = 3;

  private Names() {}

  public static String of(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  public static <E extends Enum<E>> E parse(E[] choices, String text, String option) {
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(text)) {
        return choice;
      }
    }
    List<String> spellings = new ArrayList<>();
    for (E choice : choices) {
      spellings.add(of(choice));
    }
    throw new PelateException(PelateException.Code.ARGUMENT,
        "`" + option + "` is \"" + text + "\", but must be one of " + String.join(", ", spellings) + ".");
  }

  /** To 15 digits, as a point of seq(0.05, 0.95, 0.05) is no round number beyond those. */
  public static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(15)).stripTrailingZeros().toPlainString();
  }

  /** Wording that does not depend on the machine's language. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of its own.
  public static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }

  /** As in "1 row" or "1,200 rows". */
  public static String counted(long count, String noun) {
    return format("%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** As in "a, b and c", or "a, b, c and 7 more". */
  public static String listed(List<String> items) {
    int shown = items.size() > MOST_DESCRIBED + 1 ? MOST_DESCRIBED : items.size() - 1;
    String last = shown == items.size() - 1 ? items.get(shown) : items.size() - shown + " more";
    return shown == 0 ? last : String.join(", ", items.subList(0, shown)) + " and " + last;
  }

  /** Column names in backticks; a long list is cut short. */
  public static String quoted(List<String> names) {
    String listed = "`" + String.join("`, `", names.subList(0, Math.min(names.size(), MOST_LISTED))) + "`";
    return names.size() > MOST_LISTED ? listed + " and " + (names.size() - MOST_LISTED) + " more" : listed;
  }
}
