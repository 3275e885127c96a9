/** Study files, which give the backtests of several panels. */
package dfm.eval.study;
