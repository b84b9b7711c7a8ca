/* Entries of the inverse, sparse solves, changes and batches. */
#include "check.h"

/* Five times the inverse of small(). */
static const double inverse[3][3] = {{1, -1, 2}, {-1, 1, 3}, {2, 3, -11}};

static void entries_of_the_inverse(void) {
  stirrup_solver *solver = factored(small(), NULL);
  double x[3];
  OK(stirrup_inverse_diagonal(solver, x));
  for (int i = 0; i < 3; i++) NEAR(5 * x[i], inverse[i][i]);
  const int32_t row[] = {2, 0, 3}, column[] = {1, 1, 0};
  OK(stirrup_inverse_entries(solver, 2, row, column, x));
  NEAR(5 * x[0], 3);
  NEAR(5 * x[1], -1);
  REFUSED(stirrup_inverse_entries(solver, 3, row, column, x), ARGUMENT, "rows[2] is 3");
  REFUSED(stirrup_inverse_diagonal(solver, NULL), ARGUMENT, "diagonal is NULL");

  const double five = 5;
  OK(stirrup_solve_sparse(solver, 1, row, &five, 3, NULL, x));
  for (int i = 0; i < 3; i++) NEAR(x[i], inverse[i][2]);
  OK(stirrup_solve_sparse(solver, 3, NULL, small_b, 2, row, x));
  NEAR(x[0], 3);
  NEAR(x[1], 1);
  OK(stirrup_solve_sparse(solver, 0, NULL, NULL, 1, row, x));
  CHECK(x[0] == 0);
  REFUSED(stirrup_solve_sparse(solver, 2, NULL, small_b, 3, NULL, x), ARGUMENT, "index is NULL");
  OK(stirrup_solver_free(solver));
}

static void changes(void) {
  stirrup_solver *solver = factored(small(), NULL), *system;
  REFUSED(stirrup_changed_create(solver, 1, 0, &system), ARGUMENT, "capacity");
  OK(stirrup_changed_create(solver, 1, 2, &system));
  REFUSED(stirrup_changed_apply(solver), STATE, "stirrup_changed_create");
  REFUSED(stirrup_refactor(system, 5, small_value), STATE, "a changed system");

  /* The constraint x0 + x1 is there already, and x0 alone is not. */
  const int32_t first_two[] = {0, 1};
  const double ones[] = {1, 1}, b[] = {13, 10, 3, 1};
  double x[4];
  OK(stirrup_changed_add(system, 3, 2, first_two, ones));
  REFUSED(stirrup_solve(system, 1, b, 4, x, 4), STATE, "apply");
  CHECK(stirrup_changed_apply(system) == STIRRUP_SINGULAR);
  OK(stirrup_changed_add(system, 3, 1, first_two, ones));
  OK(stirrup_changed_apply(system));
  check_inertia(system, 2, 2, 0);
  OK(stirrup_solve(system, 1, b, 4, x, 4));
  check_counting(x, 4);

  OK(stirrup_changed_remove(system, 2));
  OK(stirrup_changed_add_term(system, 2, 1, first_two + 1, ones));
  CHECK(stirrup_changed_apply(system) == STIRRUP_NEEDS_REFACTOR);
  OK(stirrup_changed_remove(system, 2));
  OK(stirrup_changed_apply(system));
  check_inertia(system, 2, 1, 0);
  SIZED(stirrup_changed_info, info);
  OK(stirrup_changed_get_info(system, &info));
  CHECK(info.n == 4 && info.changes == 2 && info.refactor_pays == 1);

  int32_t present;
  OK(stirrup_changed_restore(system, 2));
  OK(stirrup_changed_contains(system, 2, &present));
  CHECK(present == 1);
  OK(stirrup_changed_discard(system));
  OK(stirrup_changed_contains(system, 2, &present));
  CHECK(present == 0);

  OK(stirrup_changed_clear(system));
  OK(stirrup_changed_add_term(system, 2, 1, first_two + 1, ones));
  OK(stirrup_changed_apply(system));
  OK(stirrup_solve(system, 1, (double[]){9, 14, 3, 7}, 4, x, 4));
  check_counting(x, 3);
  CHECK(x[3] == 0);

  OK(stirrup_solver_free(solver));
  REFUSED(stirrup_solve(system, 1, b, 4, x, 4), STATE, "closed");
  OK(stirrup_solver_free(system));
}

static void batches(void) {
  stirrup_matrix typical = small();
  stirrup_batch *batch;
  REFUSED(stirrup_batch_create(&typical, 0, NULL, NULL, &batch), ARGUMENT, "capacity");
  OK(stirrup_batch_create(&typical, 3, NULL, NULL, &batch));
  double x[] = {9, 10, 3, 7, 0, 0, 0, 7, -9, -10, -3};
  REFUSED(stirrup_batch_solve(batch, x, 4, x, 4), STATE, "factor first");
  OK(stirrup_batch_warm_up(batch));

  /* The second system has no constraint, and the third is the negative of the first. */
  double value[] = {4, 1, 1, 3, 1, NAN, 4, 1, 0, 3, 0, NAN, -4, -1, -1, -3, -1};
  OK(stirrup_batch_factor(batch, 3, value, 6));
  REFUSED(stirrup_batch_factor(batch, 2, value, 5), ARGUMENT, "in system 1");
  REFUSED(stirrup_batch_factor(batch, 4, value, 6), ARGUMENT, "capacity");
  SIZED(stirrup_batch_info, info);
  OK(stirrup_batch_get_info(batch, &info));
  CHECK(info.count == 3 && info.failures == 1 && info.dropped_out == 1);
  int32_t status[3], inertia[9], uncertain[3];
  OK(stirrup_batch_outcomes(batch, status, inertia, NULL, uncertain));
  CHECK(memcmp(status, (int32_t[]){0, STIRRUP_SINGULAR, 0}, sizeof status) == 0);
  CHECK(memcmp(inertia, (int32_t[]){2, 1, 0, 2, 0, 1, 1, 2, 0}, sizeof inertia) == 0);
  CHECK(memcmp(uncertain, (int32_t[]){0, 0, 0}, sizeof uncertain) == 0);
  OK(stirrup_batch_solve(batch, x, 4, x, 4));
  check_counting(x, 3);
  check_counting(x + 8, 3);
  CHECK(x[3] == 7 && x[4] == 0);
  OK(stirrup_batch_free(batch));
  REFUSED(stirrup_batch_warm_up(batch), HANDLE, "freed");
}

void test_loops(void) {
  entries_of_the_inverse();
  changes();
  batches();
}
