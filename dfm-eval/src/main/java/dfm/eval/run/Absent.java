package dfm.eval.run;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a field that a stored record gained after release 1.0.0. A file without it gets this value, which must mean what
 * that release did. A file without an unmarked field is damaged.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Absent {
    /** Returns the value as JSON. */
    String value();
}
