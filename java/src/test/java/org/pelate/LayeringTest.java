package org.pelate;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Imports point one way, in the order of docs/architecture.md. */
class LayeringTest {
  private static final List<String> LAYERS = List.of(".error", ".internal.guard", ".spec", ".report",
      ".internal.storage", ".internal.numeric", ".internal.job", ".internal.boost", ".internal.data",
      ".internal.model", ".internal.summary", ".internal.learning", ".internal.likelihood", ".internal.estimator",
      ".internal.inference", ".internal.analysis", "", ".study.plan", ".internal.study", ".study", ".bridge");
  private static final Pattern PACKAGE = Pattern.compile("(?m)^(?:package|import) org\\.pelate((?:\\.[a-z]+)*)[.;]");

  @Test
  void noPackageImportsALaterOne() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("java/src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        List<Integer> layers = PACKAGE.matcher(Files.readString(file)).results()
            .map(match -> LAYERS.indexOf(match.group(1))).toList();
        assertTrue(layers.stream().allMatch(layer -> layer >= 0 && layer <= layers.get(0)), file.toString());
      }
    }
  }
}
