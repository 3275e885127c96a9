/** The conjugate 2D-DFT, and the factor models that work in the frequency domain. */
package dfm.spectral;
