/** The default forecaster, which picks its own transforms, seasonal terms and members. */
package dfm.auto;
