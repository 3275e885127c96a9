/** Factor models in state-space form: the two-step estimator, EM with mixed frequencies, nowcasts and news. */
package dfm.kalman;
