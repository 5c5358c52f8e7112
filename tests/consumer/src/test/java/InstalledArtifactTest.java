import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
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
        console.print(output);
        assertFalse(output.isBlank() || output.contains("NaN"), output);
    }

    @ParameterizedTest
    @CsvSource({"org/pelate/Pelate.java, -sources.jar", "org/pelate/Pelate.html, -javadoc.jar"})
    void comesWithSourcesAndJavadoc(String entry, String jar) {
        String location = String.valueOf(ClassLoader.getSystemResource(entry));
        assertTrue(location.endsWith(jar + "!/" + entry), location);
    }
}
