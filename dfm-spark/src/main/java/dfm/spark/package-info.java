/** Runs the harness's tasks on Apache Spark. A program asks for it with {@code Execution.onSpark}. */
@org.jspecify.annotations.NullMarked
package dfm.spark;
