package dfm.io.parquet;

import com.fasterxml.jackson.core.io.NumberOutput;
import dfm.io.cell.NumberText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;

/** Writes the stored values of a column as the cells that a text file would have. */
final class CellTexts {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final Pattern ZONE =
            Pattern.compile("[A-Z]\\w{1,20}(?:/[A-Za-z_-]{1,30}){1,2}|[+-][01]\\d:[0-5]\\d");
    private static final Pattern PERIOD = Pattern.compile(
            "\"field_name\": \"([^\"]{1,200})\", \"pandas_type\": \"\\w+\", \"numpy_type\": \"period\\[([^\\]]{1,9})]");

    private final ZoneId zone;
    private final Map<String, String> pandasPeriods = new HashMap<>();

    /** Parquet stores instants. Their zone is in the Arrow schema that pandas, Polars and R add, as a plain string. */
    CellTexts(FileMetaData file) {
        StringBuilder metadata = new StringBuilder();
        for (KeyValue entry : Objects.requireNonNullElse(file.getKey_value_metadata(), List.<KeyValue>of())) {
            if (entry.getKey().equals("ARROW:schema")) {
                metadata.append(
                        new String(Base64.getMimeDecoder().decode(entry.getValue()), StandardCharsets.ISO_8859_1));
            } else if (entry.getKey().equals("pandas")) {
                metadata.append(entry.getValue());
            }
        }
        PERIOD.matcher(metadata).results().forEach(found -> pandasPeriods.put(found.group(1), found.group(2)));
        List<String> names =
                file.getSchema().stream().map(SchemaElement::getName).toList();
        List<String> zones = ZONE.matcher(metadata)
                .results()
                .map(MatchResult::group)
                .distinct()
                .filter(name ->
                        name.contains(":") || ZoneId.getAvailableZoneIds().contains(name))
                .filter(name -> names.stream().noneMatch(column -> column.contains(name)))
                .toList();
        this.zone = zones.size() == 1 ? ZoneId.of(zones.get(0)) : ZoneOffset.UTC;
    }

    /** Returns the function from a value's bytes, little-endian as stored, to its cell. */
    Function<ByteBuffer, String> of(SchemaElement field) {
        LogicalType logical = field.isSetLogicalType() ? field.getLogicalType() : new LogicalType();
        boolean decimal = logical.isSetDECIMAL() || field.getConverted_type() == ConvertedType.DECIMAL;
        int scale = logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : field.getScale();
        return switch (field.getType()) {
            case BOOLEAN -> bytes -> Boolean.toString(bytes.get() != 0);
            case FLOAT -> bytes -> NumberOutput.toString(bytes.getFloat(), true);
            case DOUBLE -> bytes -> NumberText.write(bytes.getDouble());
            case INT96 ->
                bytes -> local(LocalDate.ofEpochDay(bytes.getInt(bytes.position() + Long.BYTES) - JULIAN_DAY_OF_1970)
                        .atStartOfDay()
                        .plusNanos(bytes.getLong()));
            case INT32, INT64 -> {
                LongFunction<String> text =
                        decimal ? value -> BigDecimal.valueOf(value, scale).toString() : whole(field, logical);
                yield bytes -> text.apply(field.getType() == Type.INT32 ? bytes.getInt() : bytes.getLong());
            }
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
                bytes -> {
                    byte[] all = new byte[bytes.remaining()];
                    bytes.get(all);
                    if (logical.isSetFLOAT16()) {
                        return NumberText.write(half(ByteBuffer.wrap(all)
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .getShort()));
                    }
                    return decimal
                            ? new BigDecimal(new BigInteger(all), scale).toString()
                            : new String(all, StandardCharsets.UTF_8);
                };
        };
    }

    /** Reads IEEE 754's 16-bit form: a sign, 5 bits of exponent with a bias of 15, and 10 bits of fraction. */
    private static double half(short bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double size = exponent == 0x1f
                ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
                : Math.scalb((double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(1, exponent) - 25);
        return bits < 0 ? -size : size;
    }

    private LongFunction<String> whole(SchemaElement field, LogicalType logical) {
        ConvertedType older = field.getConverted_type();
        if (logical.isSetDATE() || older == ConvertedType.DATE) {
            return days -> LocalDate.ofEpochDay(days).toString();
        } else if (logical.isSetTIMESTAMP()) {
            return timestamp(
                    unit(logical.getTIMESTAMP().getUnit()),
                    logical.getTIMESTAMP().isIsAdjustedToUTC());
        } else if (older == ConvertedType.TIMESTAMP_MILLIS || older == ConvertedType.TIMESTAMP_MICROS) {
            return timestamp(older == ConvertedType.TIMESTAMP_MILLIS ? ChronoUnit.MILLIS : ChronoUnit.MICROS, true);
        } else if (logical.isSetTIME()) {
            return count -> LocalTime.MIDNIGHT
                    .plus(count, unit(logical.getTIME().getUnit()))
                    .toString();
        } else if (older == ConvertedType.UINT_32 || older == ConvertedType.UINT_64) {
            return value -> Long.toUnsignedString(older == ConvertedType.UINT_32 ? value & 0xffffffffL : value);
        }
        // pandas numbers its periods from 1970.
        return switch (pandasPeriods.getOrDefault(field.getName(), "")) {
            case "D" -> days -> LocalDate.ofEpochDay(days).toString();
            case "M" -> months -> YearMonth.of(1970, 1).plusMonths(months).toString();
            case "Q-DEC" -> quarters -> (1970 + Math.floorDiv(quarters, 4)) + "-Q" + (Math.floorMod(quarters, 4) + 1);
            case "Y-DEC", "A-DEC" -> years -> (1970 + years) + "-A1";
            default -> Long::toString;
        };
    }

    private static ChronoUnit unit(TimeUnit unit) {
        return unit.isSetMILLIS() ? ChronoUnit.MILLIS : unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
    }

    private LongFunction<String> timestamp(ChronoUnit unit, boolean instant) {
        return count -> {
            Instant time = Instant.EPOCH.plus(count, unit);
            return instant
                    ? time.atZone(zone).toOffsetDateTime().toString()
                    : local(LocalDateTime.ofInstant(time, ZoneOffset.UTC));
        };
    }

    private static String local(LocalDateTime time) {
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : time.toString();
    }
}
