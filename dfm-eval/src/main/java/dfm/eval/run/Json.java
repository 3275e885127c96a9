package dfm.eval.run;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dfm.api.InputException;
import dfm.api.Warning;
import dfm.io.text.WholeFile;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The harness's JSON files. Each names its kind and the version of its format. */
public final class Json {
    /** The version of run.json and of baselines that this release writes, and the newest that it reads. */
    public static final int FORMAT = 1;

    private static final int LARGEST = 64 << 20;
    private static final JsonMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNameLength(LARGEST)
                            .maxStringLength(LARGEST)
                            .build())
                    .build())
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(
                    DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES,
                    DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .build();

    private Json() {}

    /** Returns the items of an array that this program wrote. */
    public static List<Object> items(String array) {
        try {
            return new JsonMapper().readerForListOf(Object.class).readValue(array);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Returns a record, map or list as nested maps and lists that equal those read from its text. */
    public static Map<String, Object> fields(Object value) {
        try {
            return MAPPER.readerForMapOf(Object.class).readValue(compact(value));
        } catch (IOException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public static String compact(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JacksonException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public static String pretty(Object value) {
        try {
            return MAPPER.writer(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")))
                            .writeValueAsString(value)
                    + "\n";
        } catch (JacksonException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Writes the kind, the format and then the fields of each part. */
    public static void write(Path file, Consumer<Warning> warnings, String kind, Object... parts) {
        Map<String, Object> all = new LinkedHashMap<>();
        all.put("kind", kind);
        all.put("format", FORMAT);
        Arrays.stream(parts).map(Json::fields).forEach(all::putAll);
        WholeFile.write(file, out -> out.write(pretty(all)), warnings);
    }

    /** Reads a file of a kind into a record. */
    public static <T> T read(Path file, String kind, Class<T> type) {
        Map<String, Object> fields = readObject(file);
        if (!kind.equals(fields.get("kind")) || !(fields.get("format") instanceof Integer format)) {
            throw new InputException(file + " is not a " + kind + " file.");
        } else if (format > FORMAT) {
            throw new InputException(
                    file + " has format " + format + ", and this release reads up to " + FORMAT + ". Use a newer dfm.");
        }
        return convert(file, completed(fields, type), type);
    }

    /** Reads settings into their record. An unknown one is refused, since a run without it would be another run. */
    public static <T> T settings(Path file, Map<String, Object> fields, Class<T> type) {
        Set<String> unknown = new TreeSet<>(fields.keySet());
        Arrays.stream(type.getRecordComponents()).map(RecordComponent::getName).forEach(unknown::remove);
        if (!unknown.isEmpty()) {
            throw new InputException(file + " has settings that this release does not know: "
                    + String.join(", ", unknown) + ". Use a newer dfm.");
        }
        return convert(file, completed(fields, type), type);
    }

    /** Returns a record's stored fields with those that are {@link Absent}, in its lists of records too. */
    public static Map<String, Object> completed(Map<String, Object> fields, Class<?> type) {
        Map<String, Object> all = new LinkedHashMap<>(fields);
        for (RecordComponent part : type.getRecordComponents()) {
            Absent absent = part.getAnnotation(Absent.class);
            if (absent != null) {
                all.putIfAbsent(part.getName(), parse(absent.value()));
            }
            if (all.get(part.getName()) instanceof List<?> items
                    && part.getGenericType() instanceof ParameterizedType list
                    && list.getActualTypeArguments()[0] instanceof Class<?> element
                    && element.isRecord()) {
                all.put(
                        part.getName(),
                        items.stream()
                                .map(item -> item instanceof Map ? completed(fields(item), element) : item)
                                .toList());
            }
        }
        return all;
    }

    private static Object parse(String json) {
        try {
            return MAPPER.readValue(json, Object.class);
        } catch (JacksonException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private static <T> T convert(Path file, Object fields, Class<T> type) {
        try {
            return MAPPER.convertValue(fields, type);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    file + " is damaged: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }

    /** Reads any JSON object. */
    public static Map<String, Object> readObject(Path file) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > LARGEST) {
                throw new InputException(file
                        + (Files.isRegularFile(file)
                                ? " is too large for a file of settings."
                                : " does not exist, or is no file."));
            }
            JsonNode tree = MAPPER.readTree(Files.readAllBytes(file));
            if (!tree.isObject()) {
                throw new InputException(file + " must hold a JSON object, in braces.");
            }
            requireNoNull(file, "", tree);
            return fields(tree);
        } catch (JacksonException e) {
            throw new InputException(
                    file
                            + (e.getLocation() == null
                                    ? ""
                                    : ", line " + e.getLocation().getLineNr()) + ": this is not valid JSON. "
                            + e.getOriginalMessage(),
                    e);
        } catch (IOException e) {
            throw new InputException(file + " cannot be read: " + e.getMessage() + ".", e);
        }
    }

    private static void requireNoNull(Path file, String key, JsonNode node) {
        if (node.isNull()) {
            throw new InputException(file + ": \"" + key + "\" holds null. Give a value, or leave it out.");
        } else if (node.isArray()) {
            node.forEach(item -> requireNoNull(file, key, item));
        } else {
            node.properties().forEach(entry -> requireNoNull(file, entry.getKey(), entry.getValue()));
        }
    }

    /** Returns the keys at which two objects differ. */
    public static List<String> differences(Map<String, Object> a, Map<String, Object> b) {
        return Stream.concat(a.keySet().stream(), b.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(a.get(key), b.get(key)))
                .toList();
    }
}
