package dfm.core.forecast;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that an immutable model works out when it is first needed. Threads that race get equal values. */
public final class Lazy<T> implements Supplier<T> {
    private final Supplier<T> work;
    private volatile @Nullable T value;

    private Lazy(Supplier<T> work) {
        this.work = work;
    }

    public static <T> Supplier<T> of(Supplier<T> work) {
        return new Lazy<>(work);
    }

    @Override
    public T get() {
        T known = value;
        if (known == null) {
            known = work.get();
            value = known;
        }
        return known;
    }
}
