/** Principal components, the number of factors, unbalanced panels and diffusion-index forecasts. */
package dfm.pca;
