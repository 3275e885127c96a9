package dfm.periodic;

import dfm.core.data.Scree;

/** The rules for the number of factors, named by their penalty in Eq. 2.20, for q series of N periods. */
public enum SeasonalFactorRule {
    /** (q + N) / (q N) times ln(q N / (q + N)). */
    G1,
    /** (q + N) / (q N) times ln min(q, N). */
    G2,
    /** ln min(q, N), over min(q, N). */
    G3,
    /** (q + N - k) / (q N) times ln(q N), for k factors. */
    G4;

    double penalty(int series, int periods, int factors) {
        Scree size = new Scree(new double[0], 0, series, periods);
        double cells = (double) series * periods;
        return switch (this) {
            case G1 -> size.penalty(1);
            case G2 -> size.penalty(2);
            case G3 -> size.penalty(3);
            case G4 -> (series + periods - factors) / cells * Math.log(cells);
        };
    }
}
