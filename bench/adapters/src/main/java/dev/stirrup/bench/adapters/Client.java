package dev.stirrup.bench.adapters;

/** One problem that a host library can solve with its own solver or with Stirrup. */
interface Client {
  /**
   * One solution.
   *
   * @param millis the time that counts
   * @param answer what must agree between the solvers
   */
  record Run(double millis, double[] answer) {}

  /** Returns the name that the table and the filter use. */
  String name();

  /** Returns by how much the answers may differ. */
  double tolerance();

  Run run(boolean stirrup);
}
