import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstalledArtifactTest {
  @Test
  void runsTheProgramOfTheVignette() throws Exception {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      FirstAnalysis.main(new String[0]);
    } finally {
      System.setOut(console);
    }
    String output = printed.toString(UTF_8);
    Matcher limits = Pattern.compile("Jackknife: \\S+ \\((\\S+) to (\\S+)\\)").matcher(output);
    assertTrue(limits.find(), output);
    double trueEffect = -5;
    assertTrue(Double.parseDouble(limits.group(1)) < trueEffect, output);
    assertTrue(Double.parseDouble(limits.group(2)) > trueEffect, output);
  }

  @Test
  void runsOnTheModulePath(@TempDir Path folder) throws Exception {
    List<String> modules = new ArrayList<>();
    for (String name : List.of("org.pelate.Pelate", "org.apache.commons.math3.util.FastMath",
        "com.fasterxml.jackson.databind.ObjectMapper", "com.fasterxml.jackson.core.JsonParser",
        "com.fasterxml.jackson.annotation.JsonValue")) {
      modules.add(locationOf(Class.forName(name)));
    }
    Process program = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "--module-path", String.join(File.pathSeparator, modules), "--add-modules", "org.pelate",
        "--class-path", locationOf(FirstAnalysis.class), "FirstAnalysis")
        .directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(program.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, program.waitFor(), output);
    assertTrue(output.contains("Jackknife: "), output);
  }

  private static String locationOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }

  @ParameterizedTest
  @CsvSource({"org/pelate/Pelate.java, -sources.jar", "org.pelate/org/pelate/Pelate.html, -javadoc.jar"})
  void comesWithSourcesAndJavadoc(String entry, String jar) {
    String location = String.valueOf(ClassLoader.getSystemResource(entry));
    assertTrue(location.endsWith(jar + "!/" + entry), location);
  }
}
