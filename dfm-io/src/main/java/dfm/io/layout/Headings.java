package dfm.io.layout;

import java.util.regex.Pattern;

/** What the name of a column suggests about its role. */
public enum Headings {
    DATE(
            "(.*[ _.])?(sas)?(date|dates|datetime|time|timestamp|period|year|month|quarter|week|day|yyyymm(dd)?|ds|datum|jahr"
                    + "|zeit|fecha)|time_period|ann[e\u00E9]e|a\u00F1o|ano|anno|jaar"),
    ROW_NUMBER("|t|#|index|obs|row|step|unnamed: 0"),
    YEAR("(.*[ _.])?(year|yr|yy|yyyy|jahr|ann[e\u00E9]e|a\u00F1o|ano|anno|jaar|time)"),
    MONTH("(.*[ _.])?(month|monat|mois|mes|m\u00EAs|mese|maand)|mon|mo|mm|mnth"),
    QUARTER("(.*[ _.])?(quarter|qtr|quartal|trimestre|kwartaal)|q"),
    HALF("half|half[- ]year|semester|semestre|halbjahr"),
    VALUE("(obs_?)?value|wert|y"),
    IDENTIFIER("(.*[ _.])?(id|code|key|series|permno|gvkey|store|item|station|variable)"),
    /** Says which thing, or where, if it has one value throughout. */
    CONSTANT(
            "(.*[ _.])?(no|nr|num|number|cd|site|gauge|fips|zip|cusip|isin|stn|latitude|longitude|lat|lon|elevation)\\.?"),
    ANNOTATION(".*(flag|status|footnote|comment|note|update).*"),
    NOTES("(.*[ _./-])?(notes?|footnotes?|comments?|remarks?|definition)");

    private static final int LONGEST = 100;

    private final Pattern pattern;

    Headings(String pattern) {
        this.pattern = Pattern.compile(pattern, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    }

    /** Tells whether a name is of this kind. */
    public boolean matches(String name) {
        return name.length() < LONGEST && pattern.matcher(name).matches();
    }

    /** Tells whether a name could stand above row numbers. */
    public static boolean namesRowNumbers(String name) {
        return ROW_NUMBER.matches(name) || DATE.matches(name);
    }
}
