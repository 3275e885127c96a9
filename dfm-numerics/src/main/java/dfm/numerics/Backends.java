package dfm.numerics;

import dfm.api.InputException;
import dfm.api.Warning;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the back end once: the one that the system property {@code dfm.backend} names, or else OpenBLAS. */
public final class Backends {
    private static volatile @Nullable Choice choice;

    private Backends() {}

    record Choice(Backend backend, List<Warning> warnings) {}

    public static Backend current() {
        return choice().backend();
    }

    /** Returns a warning if OpenBLAS did not load. */
    public static List<Warning> warnings() {
        return choice().warnings();
    }

    /** Makes a back end the choice of all threads from now on. */
    public static synchronized void select(String name) {
        choice = choose(name, OpenBlas::new);
    }

    /** Makes a back end the choice of all threads while some work runs. */
    public static int using(String name, IntSupplier work) {
        Choice before = choice;
        select(name);
        try {
            return work.getAsInt();
        } finally {
            choice = before;
        }
    }

    private static Choice choice() {
        Choice made = choice;
        return made != null ? made : chooseOnce();
    }

    private static synchronized Choice chooseOnce() {
        Choice made = choice;
        if (made == null) {
            made = choose(System.getProperty("dfm.backend", OpenBlas.NAME), OpenBlas::new);
            choice = made;
        }
        return made;
    }

    static Choice choose(String name, Supplier<Backend> openBlas) {
        if (name.equals(OpenBlas.NAME)) {
            try {
                return new Choice(openBlas.get(), List.of());
            } catch (LinkageError e) {
                String message = "OpenBLAS did not load (" + e + "). Commons Math takes over, and is much slower.";
                return new Choice(new CommonsMath(), List.of(new Warning("backend", message)));
            }
        }
        Map<String, Backend> others = new TreeMap<>();
        others.put(CommonsMath.NAME, new CommonsMath());
        ServiceLoader.load(Backend.class).forEach(backend -> others.put(backend.name(), backend));
        Backend named = others.get(name);
        if (named == null && name.equals("nd4j")) {
            throw AddOns.absent(name);
        } else if (named == null) {
            throw InputException.unknown(
                    "back end",
                    name,
                    Stream.concat(Stream.of(OpenBlas.NAME), others.keySet().stream())
                            .toList());
        }
        return new Choice(named, List.of());
    }
}
