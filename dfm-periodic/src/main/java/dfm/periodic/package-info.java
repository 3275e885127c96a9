/** Periodic factor models, periodic autoregressions, and the test for a period. */
package dfm.periodic;
