package dfm.io;

import dfm.api.Cadence;
import dfm.api.Frequency;
import dfm.api.InputException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Overrides of what the reader would decide from a file's content. Immutable. */
public final class ReadOptions {
    /** How a table is arranged. */
    public enum Layout {
        /** A row for each period and a column for each series. */
        WIDE,
        /** A row for each series and a column for each period. */
        TRANSPOSED,
        /** A row for each period and series, with key columns that name the series. */
        LONG
    }

    /** The mark before the decimals. The other one may separate thousands. */
    public enum Decimal {
        /** As in {@code 1,234.5}. */
        POINT,
        /** As in {@code 1.234,5}. */
        COMMA
    }

    /** The reading of a date such as {@code 01/02/2020}. */
    public enum DateOrder {
        /** The first of February. */
        DAY_FIRST,
        /** The second of January. */
        MONTH_FIRST
    }

    @Nullable
    String field;

    @Nullable
    Layout layout;

    @Nullable
    String dateColumn;

    @Nullable
    DateOrder dateOrder;

    @Nullable
    Cadence cadence;

    @Nullable
    Decimal decimal;

    @Nullable
    Character delimiter;

    @Nullable
    Charset encoding;

    List<String> tables = List.of();
    List<String> keys = List.of();
    List<String> missing = List.of();

    private ReadOptions() {}

    /** Returns the options that leave every decision to the reader. */
    public static ReadOptions defaults() {
        return new ReadOptions();
    }

    private ReadOptions with(Consumer<ReadOptions> change) {
        ReadOptions copy = new ReadOptions();
        copy.tables = tables;
        copy.field = field;
        copy.layout = layout;
        copy.dateColumn = dateColumn;
        copy.dateOrder = dateOrder;
        copy.cadence = cadence;
        copy.decimal = decimal;
        copy.delimiter = delimiter;
        copy.encoding = encoding;
        copy.keys = keys;
        copy.missing = missing;
        change.accept(copy);
        return copy;
    }

    /** Picks one of several tables or sheets, by its number from 1 or by words of its title. */
    public ReadOptions table(String numberOrTitle) {
        return tables(List.of(numberOrTitle));
    }

    /** Picks several tables or sheets, each as {@link #table} does, and joins them by date. */
    public ReadOptions tables(List<String> numbersOrTitles) {
        return with(copy -> copy.tables = List.copyOf(numbersOrTitles));
    }

    /** Keeps the series that have this text as a part of their name, such as {@code Close}, and drops that part. */
    public ReadOptions field(String name) {
        return with(copy -> copy.field = name);
    }

    /** States the layout. */
    public ReadOptions layout(Layout value) {
        return with(copy -> copy.layout = value);
    }

    /** States the column of the dates, by its name or its number from 1. With {@code none} the rows are numbered. */
    public ReadOptions dateColumn(String nameOrNumber) {
        return with(copy -> copy.dateColumn = nameOrNumber);
    }

    /** States whether the day or the month comes first. */
    public ReadOptions dateOrder(DateOrder value) {
        return with(copy -> copy.dateOrder = value);
    }

    /**
     * States the frequency, or picks it where a column has several. A trading frequency also leaves out the rows that hold
     * no value, and a monthly one leaves quarterly series where they stand.
     */
    public ReadOptions frequency(Frequency value) {
        return cadence(Cadence.of(value));
    }

    /** Does as {@link #frequency} for any cadence. */
    public ReadOptions cadence(Cadence value) {
        return with(copy -> copy.cadence = value);
    }

    /** Returns whether the day comes first, or null if that is left to the dates. */
    @Nullable
    Boolean dayFirst() {
        return dateOrder == null ? null : dateOrder == DateOrder.DAY_FIRST;
    }

    /** States the decimal mark. */
    public ReadOptions decimal(Decimal value) {
        return with(copy -> copy.decimal = value);
    }

    /**
     * States the character between cells.
     *
     * @throws InputException for a quote, a line end or the character 0
     */
    public ReadOptions delimiter(char value) {
        if ("\"\r\n\0".indexOf(value) >= 0) {
            throw new InputException("A quote or a line end cannot be the delimiter. Give one such as ; or tab.");
        }
        return with(copy -> copy.delimiter = value);
    }

    /** States the text's encoding. */
    public ReadOptions encoding(Charset value) {
        return with(copy -> copy.encoding = value);
    }

    /** States the columns that name the series in a long table. */
    public ReadOptions keys(List<String> columns) {
        return with(copy -> copy.keys = List.copyOf(columns));
    }

    /** States further marks of a gap, as texts or numbers. */
    public ReadOptions missing(List<String> marks) {
        return with(copy -> copy.missing = List.copyOf(marks));
    }
}
