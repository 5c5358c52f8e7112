import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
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

  @ParameterizedTest
  @CsvSource({"org/pelate/Pelate.java, -sources.jar", "org.pelate/org/pelate/Pelate.html, -javadoc.jar"})
  void comesWithSourcesAndJavadoc(String entry, String jar) {
    String location = String.valueOf(ClassLoader.getSystemResource(entry));
    assertTrue(location.endsWith(jar + "!/" + entry), location);
  }
}
