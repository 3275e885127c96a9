package dfm.core.store;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a component that a stored record has gained, so that older files lack it. It then takes the value that means what
 * the older release did: a number takes {@link #value}, a flag is false, a text, array, list or matrix is empty, an enum
 * takes its first constant, and a record is read from no entries. An {@code Optional} needs no mark.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface IfAbsent {
    /** The value of an absent number. */
    double value() default 0;
}
