package org.pelate.internal.storage;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.LinkedHashMap;
import java.util.Map;
import org.pelate.error.PelateException;
import org.pelate.error.PelateException.Code;

/** Reads and writes the stored formats: a record, under a header that says what it is and in which version. */
public record Json<T>(String format, int version, Class<T> type, Code failure) {
  private static final ObjectMapper MAPPER = JsonMapper.builder()
      .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
          DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
      .build();

  /** Infinite and undefined numbers, which JSON lacks, become the strings "Infinity" and "NaN". */
  public String write(T content) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("format", format);
    document.put("formatVersion", version);
    document.put("content", content);
    try {
      return MAPPER.writeValueAsString(document);
    } catch (JsonProcessingException e) {
      throw new PelateException(Code.INTERNAL, "A " + format + " could not be written. Please report this.", e);
    }
  }

  /** {@code source} is what messages call the text. A later format version adds its migration here. */
  public T read(String text, String source) {
    try {
      JsonNode document = MAPPER.readTree(text);
      int found = document.path("formatVersion").intValue();
      if (!format.equals(document.path("format").textValue()) || found < 1 || !document.path("content").isObject()) {
        throw new PelateException(failure, source + " is not a " + format + ". Give one that pelate wrote.");
      }
      if (found > version) {
        throw new PelateException(failure, source + " has format version " + found + ", and this release reads up to "
            + version + ". Upgrade pelate to open it.");
      }
      return MAPPER.treeToValue(document.get("content"), type);
    } catch (JsonProcessingException e) {
      throw new PelateException(failure, source + " is damaged or is not a " + format + " ("
          + e.getOriginalMessage().lines().findFirst().orElse("") + "). Give one that pelate wrote, unedited.", e);
    }
  }
}
