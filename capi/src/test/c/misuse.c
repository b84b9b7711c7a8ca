/* Mistakes get a code and a message, and lose nothing. */
#include "check.h"

static void bad_handles_are_refused(void) {
  stirrup_solver *freed = factored(small(), NULL);
  OK(stirrup_solver_free(freed));
  stirrup_solver *successor = factored(small(), NULL);
  REFUSED(stirrup_solver_free(freed), HANDLE, "freed");
  REFUSED(stirrup_cancel(freed), HANDLE, "freed");
  REFUSED(stirrup_reset_quality(NULL), HANDLE, "NULL");
  REFUSED(stirrup_reset_quality((stirrup_solver *)&freed), HANDLE, "not a handle");
  REFUSED(stirrup_lu_free((stirrup_lu *)successor), HANDLE, "another type");
  REFUSED(stirrup_solver_create(NULL, (stirrup_analysis *)successor, &freed), HANDLE, "analysis");
  REFUSED(stirrup_solver_create(NULL, NULL, NULL), ARGUMENT, "solver is NULL");
  check_solves_small(successor);
  OK(stirrup_solver_free(successor));
  OK(stirrup_solver_free(NULL));
  OK(stirrup_analysis_free(NULL));
  OK(stirrup_certificate_free(NULL));
  OK(stirrup_lu_free(NULL));
}

static void many_handles_stay_apart(void) {
  enum { MANY = 200 };
  stirrup_solver *solvers[MANY];
  for (int k = 0; k < MANY; k++) OK(stirrup_solver_create(NULL, NULL, &solvers[k]));
  for (int k = 0; k < MANY; k++) OK(stirrup_solver_free(solvers[k]));
}

static void calls_out_of_order_are_refused(void) {
  stirrup_solver *solver;
  OK(stirrup_solver_create(NULL, NULL, &solver));
  double x[3];
  SIZED(stirrup_outcome, outcome);
  REFUSED(stirrup_solve(solver, 1, small_b, 3, x, 3), STATE, "factor first");
  REFUSED(stirrup_refactor(solver, 5, small_value), STATE, "factor first");
  REFUSED(stirrup_get_outcome(solver, &outcome), STATE, "factor first");
  REFUSED(stirrup_kkt_refactor(solver, 5, small_value, 1), STATE, "stirrup_kkt_create");
  OK(stirrup_solver_free(solver));
}

static void bad_matrices_leave_the_factorization(void) {
#define SPOIL(member, bad, words)                                                                  \
  do {                                                                                             \
    stirrup_matrix a = small();                                                                    \
    a.member = bad;                                                                                \
    REFUSED(stirrup_factor(solver, &a), ARGUMENT, words);                                          \
    check_solves_small(solver);                                                                    \
  } while (0)
  stirrup_solver *solver = factored(small(), NULL);
  SPOIL(size, 0, "a->size");
  SPOIL(n, -1, "n is -1");
  SPOIL(n, INT64_C(1) << 40, "n is");
  SPOIL(columns, 2, "not square");
  SPOIL(entries, 4, "start counts 5");
  SPOIL(base, 1, "start[0]");
  SPOIL(base, 2, "base");
  SPOIL(triangle, 4, "triangle");
  SPOIL(triangle, STIRRUP_TRIANGLE_UPPER, "");
  SPOIL(symmetry_tolerance, NAN, "symmetryTolerance");
  SPOIL(start, NULL, "neither");
  SPOIL(start, ((const int32_t[]){0, 3, 2, 5}), "start[2]");
  SPOIL(start64, ((const int64_t[]){0, 3, 5, 5}), "both");
  SPOIL(column, small_column, "both");
  SPOIL(row, NULL, "row is NULL");
  SPOIL(row, ((const int32_t[]){0, 1, 3, 1, 2}), "[2]");
  SPOIL(value, NULL, "value is NULL");
  SPOIL(value, ((const double[]){4, 1, 1, NAN, 1}), "[3]");
  REFUSED(stirrup_factor(solver, NULL), ARGUMENT, "a is NULL");
  OK(stirrup_solver_free(solver));
}

static void bad_arguments_leave_x(void) {
  stirrup_solver *solver = factored(small(), NULL);
  double x[] = {1, 2, 3};
  REFUSED(stirrup_solve(solver, 1, NULL, 3, x, 3), ARGUMENT, "b is NULL");
  REFUSED(stirrup_solve(solver, 1, small_b, 3, NULL, 3), ARGUMENT, "x is NULL");
  REFUSED(stirrup_solve(solver, -1, small_b, 3, x, 3), ARGUMENT, "count");
  REFUSED(stirrup_solve(solver, 1 << 30, small_b, 3, x, 3), ARGUMENT, "entries");
  REFUSED(stirrup_solve(solver, 1, small_b, 2, x, 3), ARGUMENT, "ldb");
  REFUSED(stirrup_solve(solver, 1, (const double[]){1, INFINITY, 1}, 3, x, 3), ARGUMENT, "b[1]");
  REFUSED(stirrup_solve_refined(solver, 1, small_b, 3, x, 3, NULL), ARGUMENT, "refinement");
  REFUSED(stirrup_solve_part(solver, 4, 1, small_b, 3, x, 3), ARGUMENT, "part");
  REFUSED(stirrup_refactor(solver, 4, small_value), ARGUMENT, "4");
  REFUSED(stirrup_refactor(solver, 5, (const double[]){1, 1, 1, 1, NAN}), ARGUMENT, "[4]");
  REFUSED(stirrup_get_statistics(solver, &(stirrup_statistics){0}), ARGUMENT, "size");
  REFUSED(stirrup_condition(solver, NULL), ARGUMENT, "estimate is NULL");
  REFUSED(stirrup_alter(solver, (const double[]){1, NAN, 1}, x), ARGUMENT, "");
  REFUSED(stirrup_profile(solver, NULL, 0, &(int64_t){0}), STATE, "profile");
  check_counting(x, 3);
  check_solves_small(solver);
  OK(stirrup_solver_free(solver));
}

void test_misuse(void) {
  bad_handles_are_refused();
  many_handles_stay_apart();
  calls_out_of_order_are_refused();
  bad_matrices_leave_the_factorization();
  bad_arguments_leave_x();
}
