/* Minimizes 2 x^2 + x y + 1.5 y^2 - 9 x - 10 y subject to x + y = 3, by solving its KKT system. */
#include <stdio.h>
#include <stdlib.h>

#include <stirrup.h>

static void check(int status) {
  if (status != STIRRUP_SUCCESS) {
    fprintf(stderr, "%s %s\n", stirrup_status_name(status), stirrup_message());
    exit(EXIT_FAILURE);
  }
}

int main(void) {
  /* The lower triangle of [4 1 1; 1 3 1; 1 1 0], by columns. */
  const int32_t start[] = {0, 3, 5, 5};
  const int32_t row[] = {0, 1, 2, 1, 2};
  double value[] = {4, 1, 1, 3, 1};
  stirrup_matrix a = {.size = sizeof a, .n = 3, .start = start, .row = row, .value = value};

  stirrup_solver *solver;
  stirrup_outcome outcome = {.size = sizeof outcome};
  check(stirrup_solver_create(NULL, NULL, &solver));
  check(stirrup_factor(solver, &a));
  check(stirrup_get_outcome(solver, &outcome));
  printf("inertia: %d %d %d\n", (int)outcome.positive, (int)outcome.negative, (int)outcome.zero);

  const double b[] = {9, 10, 3};
  double x[3];
  check(stirrup_solve(solver, 1, b, 3, x, 3));
  printf("x: %g %g %g\n", x[0], x[1], x[2]);

  value[0] = 9; /* New values on the same pattern need no new analysis. */
  check(stirrup_refactor(solver, 5, value));
  check(stirrup_solve(solver, 1, b, 3, x, 3));
  printf("x: %g %g %g\n", x[0], x[1], x[2]);
  check(stirrup_solver_free(solver));
  return EXIT_SUCCESS;
}
