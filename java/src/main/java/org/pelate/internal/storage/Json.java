package org.pelate.internal.storage;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;

/**
 * Reads and writes the stored formats: a record, under a header that says what it is and in which version.
 *
 * @param earlier the versions before the present one, from 1 on
 */
public record Json<T>(String format, Class<T> type, List<Earlier<?, T>> earlier, Code failure) {
  private static final ObjectMapper MAPPER = JsonMapper.builder()
      .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
          DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
      .build();

  /** The record of an earlier version, and how it becomes the present one. */
  public record Earlier<S, T>(Class<S> type, Function<S, T> upgrade) {
    T read(JsonNode content) throws JsonProcessingException {
      return upgrade.apply(MAPPER.treeToValue(content, type));
    }
  }

  private int version() {
    return earlier.size() + 1;
  }

  /** Infinite and undefined numbers, which JSON lacks, become the strings "Infinity" and "NaN". */
  public String write(T content) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("format", format);
    document.put("formatVersion", version());
    document.put("content", content);
    try {
      return MAPPER.writeValueAsString(document);
    } catch (JsonProcessingException e) {
      throw new PelateException(Code.INTERNAL, "A " + format + " could not be written. Please report this.", e);
    }
  }

  /** {@code source} is what messages call the text. */
  public T read(String text, String source) {
    try {
      JsonNode document = MAPPER.readTree(text);
      int found = document.path("formatVersion").intValue();
      if (!format.equals(document.path("format").textValue()) || found < 1 || !document.path("content").isObject()) {
        throw new PelateException(failure, source + " is not a " + format + ". Give one that pelate wrote.");
      }
      if (found > version()) {
        throw new PelateException(failure, source + " has format version " + found + ", and this release reads up to "
            + version() + ". Upgrade pelate to open it.");
      }
      JsonNode content = document.get("content");
      return found == version() ? MAPPER.treeToValue(content, type) : earlier.get(found - 1).read(content);
    } catch (NullPointerException partMissing) {
      throw new PelateException(failure, source + " is damaged: a part is missing. Give one that pelate wrote, "
          + "unedited.", partMissing);
    } catch (JsonProcessingException e) {
      throw new PelateException(failure, source + " is damaged or is not a " + format + " ("
          + e.getOriginalMessage().lines().findFirst().orElse("") + "). Give one that pelate wrote, unedited.", e);
    }
  }
}
