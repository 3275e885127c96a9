/** Subspace estimation, singular autoregressions, and the structure theory of tall linear systems. */
package dfm.cva;
