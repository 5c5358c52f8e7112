package org.pelate.internal.guard;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Messages are written with R's spellings of the options, and reworded here for a Java caller. Only the engine's own
 * words may come here, never a user's names.
 */
public final class Spelling {
  /** Threads that a job starts inherit it. */
  private static final InheritableThreadLocal<Boolean> FOR_R = new InheritableThreadLocal<>();

  private Spelling() {}

  /** From now on, this thread's messages are for R. */
  public static void useR() {
    FOR_R.set(true);
  }

  public static String of(String words) {
    return FOR_R.get() == null ? Java.reword(words) : words;
  }

  /** Loaded only for a Java caller. */
  private static final class Java {
    private static final Map<String, String> ARGUMENTS = Map.of("B", "replicates", "by", "subgroups", "cluster",
        "clusters", "arm_shares", "shares", "frequency", "Sampling.counted", "horizon", "horizons");
    private static final Pattern NAME = Pattern.compile("(?<=`)\\w+(?=`)|^B$|\\b[a-z]+(?:_[a-z]+)+\\b");
    private static final Pattern CHOICE = Pattern.compile(
        "(?:(method|estimand|effect|inference|link|learner|measure)(?: =)? )?\"(\\w+)\""
            + "|family (gaussian|binomial|poisson)");
    private static final Pattern METHOD = Pattern.compile("a?ipw[12]|pel|mcp|mr");

    static String reword(String words) {
      String chosen = CHOICE.matcher(words.replace(", as with type = \"response\"", "")).replaceAll(match -> {
        String value = match.group(3) == null ? match.group(2) : match.group(3);
        String type = match.group(3) != null ? "family" : match.group(1) != null ? match.group(1)
            : METHOD.matcher(value).matches() ? "method" : "inference";
        return capitalised(type) + "." + value.toUpperCase(Locale.ROOT);
      });
      return NAME.matcher(chosen).replaceAll(match -> ARGUMENTS.getOrDefault(match.group(), camel(match.group())));
    }

    private static String camel(String snake) {
      int bar = snake.indexOf('_');
      return bar < 0 ? snake : snake.substring(0, bar) + capitalised(camel(snake.substring(bar + 1)));
    }

    private static String capitalised(String word) {
      return Character.toUpperCase(word.charAt(0)) + word.substring(1);
    }
  }
}
