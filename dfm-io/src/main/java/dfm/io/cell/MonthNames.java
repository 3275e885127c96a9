package dfm.io.cell;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The months in English, German, French, Spanish, Portuguese, Italian, Dutch, Scandinavian, Polish and Romanian. */
public final class MonthNames {
    private static final int SHORTEST = 3;
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
    private static final Map<String, Integer> BY_START = byStart(List.of(
            "january januar janvier enero janeiro gennaio januari janner styczen stycznia ianuarie",
            "february februar fevrier febrero fevereiro febbraio februari luty lutego",
            "march marz maerz mrz mars marzo marco maart mrt marts marzec marca martie",
            "april avril abril aprile kwiecien kwietnia aprilie",
            "may mai mayo maio maggio mei maj maja",
            "june juni juin junio junho giugno czerwiec czerwca iunie",
            "july juli juillet julio julho luglio lipiec lipca iulie",
            "august aout agosto augustus augusti sierpien sierpnia",
            "september septembre septiembre setembro settembre wrzesien wrzesnia septembrie",
            "october oktober octobre octubre outubro ottobre pazdziernik pazdziernika octombrie",
            "november novembre noviembre novembro listopad listopada noiembrie",
            "december dezember decembre diciembre dezembro dicembre desember grudzien grudnia decembrie"));

    private MonthNames() {}

    private static Map<String, Integer> byStart(List<String> months) {
        Map<String, Integer> numbers = new HashMap<>();
        for (int month = 1; month <= months.size(); month++) {
            for (String name : months.get(month - 1).split(" ", -1)) {
                for (int length = SHORTEST; length <= name.length(); length++) {
                    numbers.putIfAbsent(name.substring(0, length), month);
                }
            }
        }
        return numbers;
    }

    /** Returns the month, from 1, whose name starts with three or more letters, with or without accents; or else 0. */
    public static int number(String word) {
        String plain = ACCENTS.matcher(Normalizer.normalize(word.toLowerCase(Locale.ROOT), Normalizer.Form.NFD))
                .replaceAll("");
        return BY_START.getOrDefault(plain, 0);
    }
}
