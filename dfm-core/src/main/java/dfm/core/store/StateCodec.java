package dfm.core.store;

import dfm.api.InputException;
import dfm.api.ModelState;
import dfm.api.Panel;
import dfm.api.Timeline;
import dfm.numerics.Dense;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Writes a record as a {@link ModelState}, and reads it back. The component names are the stored format, so one that
 * is renamed needs {@link StoredAs}. The declared types decide what is built; the state never names a class.
 *
 * <p>A component may be an int, double, boolean, String, enum, int[], double[], Dense, Timeline, Panel, ModelState,
 * record, or a List or Optional of any of these. One that is added after a release is an Optional, or has {@link IfAbsent}.
 */
public final class StateCodec {
    private static final String ITEM = "item";

    private final MethodHandles.Lookup access;

    /** Takes {@code MethodHandles.lookup()} of a class that can see the records. */
    public StateCodec(MethodHandles.Lookup access) {
        this.access = access;
    }

    public ModelState write(Record value) {
        ModelState state = ModelState.empty();
        for (RecordComponent component : value.getClass().getRecordComponents()) {
            Object part;
            try {
                part = access.unreflect(component.getAccessor()).invoke(value);
            } catch (Throwable e) {
                throw new IllegalStateException("Cannot read " + component, e);
            }
            state = put(state, key(component), part);
        }
        return state;
    }

    private static String key(RecordComponent component) {
        StoredAs other = component.getAnnotation(StoredAs.class);
        return other == null ? component.getName() : other.value();
    }

    private ModelState put(ModelState state, String key, Object value) {
        if (value instanceof Optional<?> maybe) {
            return maybe.isPresent() ? put(state, key, maybe.get()) : state;
        } else if (value instanceof Number number) {
            return state.with(key, number.doubleValue());
        } else if (value instanceof Boolean flag) {
            return state.with(key, flag ? 1 : 0);
        } else if (value instanceof String text) {
            return state.with(key, text);
        } else if (value instanceof Enum<?> constant) {
            return state.with(key, constant.name());
        } else if (value instanceof double[] numbers) {
            return state.with(key, numbers);
        } else if (value instanceof int[] numbers) {
            return state.with(key, Arrays.stream(numbers).asDoubleStream().toArray());
        } else if (value instanceof Dense matrix) {
            return state.with(
                    key,
                    ModelState.empty()
                            .with("rows", matrix.rows())
                            .with("columns", matrix.columns())
                            .with("values", matrix.data()));
        } else if (value instanceof Timeline timeline) {
            return state.with(key, timeline);
        } else if (value instanceof Panel panel) {
            return state.with(key, panel);
        } else if (value instanceof ModelState child) {
            return state.with(key, child);
        } else if (value instanceof List<?> items) {
            return items.stream().allMatch(String.class::isInstance)
                    ? state.withTexts(
                            key, items.stream().map(String.class::cast).toList())
                    : state.withChildren(
                            key,
                            items.stream()
                                    .map(item -> item instanceof Record nested
                                            ? write(nested)
                                            : put(ModelState.empty(), ITEM, item))
                                    .toList());
        }
        return state.with(key, write((Record) value));
    }

    /**
     * Reads a record.
     *
     * @throws InputException if the state is damaged
     */
    public <R extends Record> R read(ModelState state, Class<R> type) {
        RecordComponent[] components = type.getRecordComponents();
        try {
            List<Object> parts = Arrays.stream(components)
                    .map(c -> get(completed(state, c), key(c), c.getGenericType()))
                    .toList();
            Class<?>[] types =
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
            return type.cast(access.unreflectConstructor(type.getDeclaredConstructor(types))
                    .invokeWithArguments(parts));
        } catch (InputException | Error e) {
            throw e;
        } catch (RuntimeException e) {
            throw new InputException("The saved model is damaged: " + e.getMessage() + " Fit it again.", e);
        } catch (Throwable e) {
            throw new IllegalStateException("Cannot build " + type, e);
        }
    }

    /** Adds the entry of a component that an older file lacks. */
    private ModelState completed(ModelState state, RecordComponent component) {
        IfAbsent mark = component.getAnnotation(IfAbsent.class);
        Class<?> type = component.getType();
        if (mark == null || state.has(key(component))) {
            return state;
        }
        Object value;
        if (type.isPrimitive()) {
            value = mark.value();
        } else if (type.isEnum()) {
            value = type.getEnumConstants()[0];
        } else if (type.isArray() || type == List.class) {
            value = List.of();
        } else {
            value = type == String.class ? "" : type == Dense.class ? new Dense(0, 0) : ModelState.empty();
        }
        return put(state, key(component), value);
    }

    private Object get(ModelState state, String key, Type declared) {
        if (declared instanceof ParameterizedType container) {
            Type item = container.getActualTypeArguments()[0];
            if (container.getRawType().equals(Optional.class)) {
                return state.has(key) ? Optional.of(get(state, key, item)) : Optional.empty();
            }

            return item.equals(String.class)
                    ? state.texts(key)
                    : state.children(key).stream()
                            .map(child -> item instanceof Class<?> type && type.isRecord()
                                    ? read(child, type.asSubclass(Record.class))
                                    : get(child, ITEM, item))
                            .toList();
        }
        Class<?> type = (Class<?>) declared;
        if (type == int.class || type == Integer.class) {
            return state.integer(key);
        } else if (type == double.class || type == Double.class) {
            return state.number(key);
        } else if (type == boolean.class) {
            return state.number(key) != 0;
        } else if (type == String.class) {
            return state.text(key);
        } else if (type.isEnum()) {
            return Arrays.stream(type.getEnumConstants())
                    .filter(constant -> ((Enum<?>) constant).name().equals(state.text(key)))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("\"" + key + "\" has an unknown value."));
        } else if (type == double[].class) {
            return state.numbers(key);
        } else if (type == int[].class) {
            return Arrays.stream(state.numbers(key))
                    .mapToInt(value -> (int) value)
                    .toArray();
        } else if (type == Dense.class) {
            ModelState matrix = state.child(key);
            return Dense.wrap(matrix.integer("rows"), matrix.integer("columns"), matrix.numbers("values"));
        } else if (type == Timeline.class) {
            return state.timeline(key);
        } else if (type == Panel.class) {
            return state.panel(key);
        }
        return type == ModelState.class ? state.child(key) : read(state.child(key), type.asSubclass(Record.class));
    }
}
