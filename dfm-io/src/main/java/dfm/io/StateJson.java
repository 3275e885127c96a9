package dfm.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.io.grid.Notes;
import dfm.io.text.Csv;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;

/** A {@link ModelState} as strict JSON. A gap is {@code null}, and infinity is {@code 1e999}. */
final class StateJson {
    private static final int MOST_ENTRIES = 1000;
    private static final int DEEPEST = 100;

    /** What can be written can be read. */
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(DEEPEST)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .build())
            .streamWriteConstraints(
                    StreamWriteConstraints.builder().maxNestingDepth(DEEPEST).build())
            .build();

    private StateJson() {}

    static void write(ModelState state, Writer out) throws IOException {
        try (JsonGenerator json = JSON.createGenerator(out)) {
            json.setPrettyPrinter(new DefaultPrettyPrinter(Separators.createDefaultInstance()
                            .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                            .withArrayEmptySeparator(""))
                    .withObjectIndenter(new DefaultIndenter("  ", "\n"))
                    .withArrayIndenter(DefaultPrettyPrinter.NopIndenter.instance));
            write(state, json);
            json.writeRaw('\n');
        } catch (StreamConstraintsException e) {
            throw new InputException(
                    "A saved model may nest its groups and lists " + DEEPEST + " deep. Hold its state flatter.", e);
        }
    }

    private static void write(Object value, JsonGenerator json) throws IOException {
        if (value instanceof ModelState state) {
            Map<String, Object> entries = state.entries();
            if (entries.size() > MOST_ENTRIES) {
                throw new InputException(
                        "A saved model may have " + MOST_ENTRIES + " entries in one group. Hold more in a list.");
            }
            json.writeStartObject();
            for (Map.Entry<String, Object> entry : entries.entrySet()) {
                json.writeFieldName(entry.getKey());
                write(entry.getValue(), json);
            }
            json.writeEndObject();
        } else if (value instanceof double[] numbers) {
            json.writeStartArray();
            for (double number : numbers) {
                json.writeNumber(text(number));
            }
            json.writeEndArray();
        } else if (value instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(item, json);
            }
            json.writeEndArray();
        } else if (value instanceof Double number) {
            json.writeNumber(text(number));
        } else {
            json.writeString((String) value);
        }
    }

    private static String text(double number) {
        if (!Double.isFinite(number)) {
            return Double.isNaN(number) ? "null" : number > 0 ? "1e999" : "-1e999";
        }
        return number != 0 && number == (int) number ? Integer.toString((int) number) : Csv.number(number);
    }

    /** Reads a document, and hands its top entry {@code version} to a check as soon as that is read. */
    static ModelState read(InputStream in, DoubleConsumer versionCheck) {
        try (JsonParser json = JSON.createParser(in)) {
            if (!startsObject(json)) {
                throw new InputException("This is not a model file. Make one with Models.save().");
            }
            ModelState state = object(json, versionCheck);
            if (json.nextToken() != null) {
                throw damaged("text follows its end");
            }
            return state;
        } catch (com.fasterxml.jackson.core.JsonProcessingException e) {
            throw damaged("it is cut short or not valid JSON"
                    + (e.getLocation() == null
                            ? ""
                            : " at line " + e.getLocation().getLineNr()));
        } catch (IOException e) {
            throw damaged("it is not valid text");
        }
    }

    private static boolean startsObject(JsonParser json) {
        try {
            return json.nextToken() == JsonToken.START_OBJECT;
        } catch (IOException e) {
            return false;
        }
    }

    private static ModelState object(JsonParser json, DoubleConsumer versionCheck) throws IOException {
        ModelState state = ModelState.empty();
        for (int count = 1; json.nextToken() == JsonToken.FIELD_NAME; count++) {
            if (count > MOST_ENTRIES) {
                throw damaged("a group has more than " + MOST_ENTRIES + " entries");
            }
            String key = json.currentName();
            JsonToken token = json.nextToken();
            if (token == JsonToken.START_OBJECT) {
                state = state.with(key, object(json, version -> {}));
            } else if (token == JsonToken.START_ARRAY) {
                state = withList(state, key, json);
            } else if (token == JsonToken.VALUE_STRING) {
                state = state.with(key, json.getText());
            } else {
                state = state.with(key, number(json, key));
                if (key.equals("version")) {
                    versionCheck.accept(state.number(key));
                }
            }
        }
        return state;
    }

    private static ModelState withList(ModelState state, String key, JsonParser json) throws IOException {
        List<String> texts = new ArrayList<>();
        List<ModelState> children = new ArrayList<>();
        DoubleStream.Builder numbers = DoubleStream.builder();
        int count = 0;
        for (; json.nextToken() != JsonToken.END_ARRAY; count++) {
            if (json.hasToken(JsonToken.VALUE_STRING)) {
                texts.add(json.getText());
            } else if (json.hasToken(JsonToken.START_OBJECT)) {
                children.add(object(json, version -> {}));
            } else {
                numbers.add(number(json, key));
            }
        }
        if (texts.isEmpty() && children.isEmpty()) {
            return state.with(key, numbers.build().toArray());
        } else if (texts.size() != count && children.size() != count) {
            throw damaged(Notes.quote(key) + " mixes kinds of values");
        }
        return texts.isEmpty() ? state.withChildren(key, children) : state.withTexts(key, texts);
    }

    private static double number(JsonParser json, String key) throws IOException {
        if (json.hasToken(JsonToken.VALUE_NULL)) {
            return Double.NaN;
        } else if (!json.hasToken(JsonToken.VALUE_NUMBER_INT) && !json.hasToken(JsonToken.VALUE_NUMBER_FLOAT)) {
            throw damaged(Notes.quote(key) + " should hold numbers");
        }
        return json.getDoubleValue();
    }

    static InputException damaged(String how) {
        return new InputException("The saved model is damaged: " + how + ". Fit it again.");
    }
}
