package org.pelate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.pelate.TestData.fails;
import static org.pelate.TestData.sandwich;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pelate.error.PelateException.Code;
import org.pelate.spec.Contrast;
import org.pelate.spec.Family;
import org.pelate.spec.Inference;
import org.pelate.spec.Method;
import org.pelate.spec.Options;

class JsonTest {
  @ParameterizedTest
  @EnumSource(Inference.class)
  void resultsSurviveWhole(Inference inference) {
    Result result = TestData.draw(60, Family.GAUSSIAN, 1).withControlOnlyLevel(2)
        .fit(Options.builder().inference(inference).replicates(50).trim(0, 0.75));
    Result read = Result.fromJson(result.toJson());
    assertEquals(result.toJson(), read.toJson());
    assertEquals(result.interval(0.8), read.interval(0.8));
    assertEquals(result.test(1), read.test(1));
    assertEquals(result.diagnostics(), read.diagnostics());
    assertEquals(result.replicates(), read.replicates());
  }

  @Test
  void streamsCarryTheSameTextAndStayOpen(@TempDir Path folder) throws IOException {
    Result result = TestData.draw(60, Family.GAUSSIAN, 1).fit(Options.builder());
    Path file = folder.resolve("result.json");
    try (Writer out = Files.newBufferedWriter(file)) {
      result.writeJson(out);
      out.write("\n");
    }
    assertEquals(result.toJson() + "\n", Files.readString(file));
    Reader in = Files.newBufferedReader(file);
    assertEquals(result.toJson(), Result.readJson(in).toJson());
    assertEquals(-1, in.read());
    in.close();
    assertThrows(IOException.class, () -> Result.readJson(in));
  }

  @Test
  void theHeaderMayFollowTheContent() {
    String json = TestData.draw(60, Family.GAUSSIAN, 1).fit(Options.builder()).toJson();
    int content = json.indexOf("\"content\"");
    String moved = "{" + json.substring(content, json.length() - 1) + "," + json.substring(1, content - 1) + "}";
    assertEquals(json, Result.fromJson(moved).toJson());
  }

  /** Every later release must pass this test with this file. */
  @Test
  void formatVersionOneOpens() throws IOException {
    String json = Files.readString(Path.of("java/src/test/resources/result-v1.json"));
    JsonNode stored = new ObjectMapper().readTree(json).get("content");
    Result result = Result.fromJson(json);
    assertEquals(stored.at("/curve/contrast/estimate").doubleValue(), result.estimate());
    assertEquals(stored.at("/interval/upper").doubleValue(), result.interval().upper());
    assertEquals(result.interval().lower(), result.interval(result.level()).lower(), 1e-8);
    assertEquals(0, result.test(result.estimate()).statistic());
    assertEquals(Inference.BOOTSTRAP, result.inference());
    assertEquals(stored.at("/replicates/status").size(), result.replicates().size());
    assertEquals(stored.at("/replicates/estimate/3").doubleValue(), result.replicates().get(3).estimate());
    assertEquals(stored.at("/curve/contrast/standardError").doubleValue(), result.standardError());
    assertEquals(result.treatedMean().standardError(),
        result.contrasts(List.of(Contrast.of("treated", 1, 0)), 0.95).get(0).standardError(), 1e-12);
    assertEquals(stored.at("/rows/weights/3").doubleValue(), result.weights()[3]);
    assertEquals(stored.at("/notices/0/message").textValue(), result.notices().get(0).message());
    assertEquals(stored.at("/diagnostics/treated/effectiveSize").doubleValue(),
        result.diagnostics().treated().effectiveSize());
  }

  /** Every later release must pass this test with this file. */
  @Test
  void formatVersionTwoOpens() throws IOException {
    String json = Files.readString(Path.of("java/src/test/resources/result-v2.json"));
    JsonNode stored = new ObjectMapper().readTree(json).get("content");
    Result result = Result.fromJson(json);
    assertEquals(Result.FORMAT_VERSION, new ObjectMapper().readTree(result.toJson()).get("formatVersion").intValue());
    assertEquals("2 vs 0, half = q", result.terms().get(3).name());
    assertEquals(stored.at("/intervals/3/upper").doubleValue(), result.terms().get(3).interval().upper(), 1e-8);
    assertEquals(stored.at("/means/5/mean/estimate").doubleValue(), result.means().get(5).mean().estimate());
    assertEquals(stored.at("/rows/scores/2/7").doubleValue(), result.scores(2)[7]);
    assertEquals(stored.at("/replicates/status").size(), result.replicates(3).size());
  }

  /** Every later release must pass this test with these files. */
  @Test
  void formatVersionThreeOpens() throws IOException {
    String json = Files.readString(Path.of("java/src/test/resources/result-v3-curves.json"));
    JsonNode stored = new ObjectMapper().readTree(json).get("content");
    Result timed = Result.fromJson(json);
    assertEquals(stored.at("/intervals/1/upper").doubleValue(),
        timed.curves().orElseThrow().effects(new double[] {9}, 0.95, false).get(0).interval().upper(), 1e-8);
    assertEquals(stored.at("/check/rows").intValue(), timed.check().rows());

    json = Files.readString(Path.of("java/src/test/resources/result-v3-dose.json"));
    stored = new ObjectMapper().readTree(json).get("content");
    BasisCurves curves = Result.fromJson(json).basisCurves().orElseThrow();
    assertEquals(stored.at("/intervals/1/upper").doubleValue(),
        curves.effects(new double[][] {{0, 1}}, 0.95, false).get(0).interval().upper(), 1e-8);
  }

  @Test
  void malformedAndNewerJsonIsRefused() {
    String json = TestData.draw(40, Family.GAUSSIAN, 2).fit(sandwich(Method.MCP)).toJson();
    fails(Code.FORMAT, () -> Result.fromJson(json.replace("\"formatVersion\":4", "\"formatVersion\":5")), "Upgrade");
    for (String bad : List.of("", "null", "[]", "{}", "pelate", json.substring(0, 500), json + "{}",
        json.replace("\"MCP\"", "\"XYZ\""), json.replace("\"MCP\"", "null"), json.replace("\"unit\":", "\"units\":"),
        json.replace("\"baseWeights\":[", "\"baseWeights\":[1,"), json.replace("\"scores\":[[", "\"scores\":[[1,"),
        json.replaceFirst("\"interval\":\\{[^}]*}", "\"interval\":null"),
        json.replaceFirst("\"standardError\":[^,}]*", "\"standardError\":-1"),
        json.replaceFirst("\"convergence\":\\{[^}]*}", "\"convergence\":null"))) {
      fails(Code.FORMAT, () -> Result.fromJson(bad));
    }
  }
}
