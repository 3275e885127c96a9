package dfm.periodic;

import dfm.api.Panel;
import dfm.api.Storable;
import dfm.api.Timeline;

/** What every model of this family offers. Seasons count from 0, as in {@link Timeline#season}. */
public sealed interface SeasonalModel extends Storable permits PeriodicModel, PvarModel, BlockDfmModel {
    /** Returns the number of seasons. */
    int period();

    /** Returns the number of autoregressive coefficients that are not zero, as Tables 6 and 7 of the paper count them. */
    int nonzeroParameters();

    @Override
    SeasonalModel applyTo(Panel history);
}
