package dfm.eval.run;

import java.io.Serializable;

/**
 * One fit.
 *
 * @param spec the estimator, which is no grid
 * @param index what it is fitted to, as its job counts: an origin or a replication
 */
public record Task(String spec, int index) implements Serializable {}
