package dfm.api;

import java.util.Collection;
import java.util.stream.Collectors;

/** Data or settings that cannot be used. The message names the place, the cause and what to do. */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;
    private static final int NAMES_SHOWN = 30;

    /** Creates the exception from a message that is fit to show a user. */
    public InputException(String message) {
        super(message);
    }

    /** Creates the exception from a message that is fit to show a user, and the failure behind it. */
    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Reports a name that does not exist, with the nearest that does. {@code kind} is a noun such as "series". */
    public static InputException unknown(String kind, String name, Collection<String> known) {
        StringBuilder message = new StringBuilder("Unknown " + kind + " \"" + name + "\".");
        Spelling.nearest(name, known).ifPresent(near -> message.append(" Did you mean \"" + near + "\"?"));
        if (known.isEmpty()) {
            return new InputException(message + " There is none to choose from.");
        }
        message.append(" Choose from: ")
                .append(known.stream().limit(NAMES_SHOWN).collect(Collectors.joining(", ")));
        if (known.size() > NAMES_SHOWN) {
            message.append(" and ").append(known.size() - NAMES_SHOWN).append(" more");
        }
        return new InputException(message + ".");
    }

    /** Returns the same complaint with a place, such as a file's name, in front. */
    public InputException at(String place) {
        return new InputException(place + ": " + getMessage(), this);
    }
}
