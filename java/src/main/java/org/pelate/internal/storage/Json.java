package org.pelate.internal.storage;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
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
      .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
          DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
      .disable(StreamReadFeature.AUTO_CLOSE_SOURCE).disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
      .build();

  /** The record of an earlier version, and how it becomes the present one. */
  public record Earlier<S, T>(Class<S> type, Function<S, T> upgrade) {
    T read(JsonParser content) throws IOException {
      return upgrade.apply(MAPPER.readValue(content, type));
    }
  }

  private int version() {
    return earlier.size() + 1;
  }

  public String write(T content) {
    try {
      StringWriter text = new StringWriter();
      write(content, text);
      return text.toString();
    } catch (IOException e) {
      throw new PelateException(Code.INTERNAL, "A " + format + " could not be written. Please report this.", e);
    } catch (OutOfMemoryError e) {
      throw new PelateException(Code.MEMORY, "This " + format + " is too large to hold as one string. Write it to a "
          + "stream with writeJson().", e);
    }
  }

  /** Infinite and undefined numbers, which JSON lacks, become the strings "Infinity" and "NaN". */
  public void write(T content, Writer out) throws IOException {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("format", format);
    document.put("formatVersion", version());
    document.put("content", content);
    MAPPER.writeValue(out, document);
  }

  public T read(String text, String source) {
    try {
      return read(new StringReader(text), source);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** {@code source} is what messages call the text. */
  public T read(Reader text, String source) throws IOException {
    try (JsonParser parser = MAPPER.createParser(text)) {
      return document(parser, source);
    } catch (NullPointerException partMissing) {
      throw new PelateException(failure, source + " is damaged: a part is missing. Give one that pelate wrote, "
          + "unedited.", partMissing);
    } catch (JsonProcessingException e) {
      // Jackson wraps whatever stops it, the reader's own failures too.
      if (e.getCause() instanceof IOException unread && !(unread instanceof JsonProcessingException)) {
        throw unread;
      }
      throw new PelateException(failure, source + " is damaged or is not a " + format + " ("
          + e.getOriginalMessage().lines().findFirst().orElse("") + "). Give one that pelate wrote, unedited.", e);
    } catch (OutOfMemoryError e) {
      throw new PelateException(Code.MEMORY, source + " is too large for the Java heap. Start Java with a larger -Xmx.",
          e);
    }
  }

  /** The content is read as it comes if the header is before it, as we write it. Otherwise it waits as a tree. */
  private T document(JsonParser parser, String source) throws IOException {
    ObjectNode parts = MAPPER.createObjectNode();
    T content = null;
    boolean isObject = parser.nextToken() == JsonToken.START_OBJECT;
    while (isObject && parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      parser.nextToken();
      if (name.equals("content") && parts.has("format") && parts.has("formatVersion")) {
        content = content(parts, parser, source);
      } else {
        parts.set(name, MAPPER.readTree(parser));
      }
    }
    if (isObject && parser.nextToken() != null) {
      throw new JsonParseException(parser, "More text follows its end");
    }
    if (content != null) {
      return content;
    }
    try (JsonParser waiting = MAPPER.treeAsTokens(parts.path("content"))) {
      waiting.nextToken();
      return content(parts, waiting, source);
    }
  }

  private T content(JsonNode header, JsonParser parser, String source) throws IOException {
    int found = header.path("formatVersion").intValue();
    if (!format.equals(header.path("format").textValue()) || found < 1 || !parser.isExpectedStartObjectToken()) {
      throw new PelateException(failure, source + " is not a " + format + ". Give one that pelate wrote.");
    }
    if (found > version()) {
      throw new PelateException(failure, source + " has format version " + found + ", and this release reads up to "
          + version() + ". Upgrade pelate to open it.");
    }
    return found == version() ? MAPPER.readValue(parser, type) : earlier.get(found - 1).read(parser);
  }
}
