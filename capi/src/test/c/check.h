/* What the test programs share. */
#ifndef STIRRUP_CHECK_H
#define STIRRUP_CHECK_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "stirrup.h"

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == STIRRUP_SUCCESS)
#define NEAR(actual, expected) CHECK(fabs((actual) - (expected)) <= 1e-11)

/* Checks the error, and that its message holds the words. */
#define REFUSED(call, error, words)                                                                \
  CHECK((call) == STIRRUP_ERROR_##error && strstr(stirrup_message(), words) != NULL)

#define SIZED(type, name) type name = {.size = sizeof name}

static inline void check(bool holds, const char *what, const char *file, int line) {
  if (!holds) {
    fprintf(stderr, "%s:%d: failed: %s\nlatest message: %s\n", file, line, what, stirrup_message());
    _Exit(EXIT_FAILURE);
  }
}

/* [4 1 1; 1 3 1; 1 1 0], with the inertia (2, 1, 0) and the determinant -5. */
static const int32_t small_start[] = {0, 3, 5, 5};
static const int32_t small_row[] = {0, 1, 2, 1, 2};
static const int32_t small_column[] = {0, 0, 0, 1, 1};
static const double small_value[] = {4, 1, 1, 3, 1};
static const double small_b[] = {9, 10, 3}; /* for x = (1, 2, 3) */

static inline stirrup_matrix small(void) {
  return (stirrup_matrix){.size = sizeof(stirrup_matrix),
                          .n = 3,
                          .start = small_start,
                          .row = small_row,
                          .value = small_value};
}

static inline stirrup_options defaults(void) {
  stirrup_options options;
  OK(stirrup_default_options(&options, sizeof options));
  return options;
}

static inline stirrup_solver *factored(stirrup_matrix a, const stirrup_options *options) {
  stirrup_solver *solver;
  OK(stirrup_solver_create(options, NULL, &solver));
  OK(stirrup_factor(solver, &a));
  return solver;
}

static inline void check_counting(const double *x, int n) {
  for (int i = 0; i < n; i++) NEAR(x[i], i + 1);
}

static inline void check_solves_small(stirrup_solver *solver) {
  double x[3];
  OK(stirrup_solve(solver, 1, small_b, 3, x, 3));
  check_counting(x, 3);
}

static inline void check_inertia(stirrup_solver *solver, int positive, int negative, int zero) {
  SIZED(stirrup_outcome, outcome);
  OK(stirrup_get_outcome(solver, &outcome));
  CHECK(outcome.positive == positive && outcome.negative == negative && outcome.zero == zero);
}

enum { SIDE = 16, GRID = SIDE * SIDE * SIDE };

/* A positive definite stencil on a cube, which is large enough for threads and for progress. */
static inline stirrup_matrix grid(void) {
  static int32_t row[4 * GRID], column[4 * GRID];
  static double value[4 * GRID];
  const int offsets[] = {0, 1, SIDE, SIDE * SIDE};
  int entries = 0;
  for (int j = 0; j < GRID; j++) {
    for (int k = 0; k < 4 && j + offsets[k] < GRID; k++, entries++) {
      row[entries] = j + offsets[k];
      column[entries] = j;
      value[entries] = k == 0 ? 7 : -1;
    }
  }
  return (stirrup_matrix){.size = sizeof(stirrup_matrix),
                          .n = GRID,
                          .entries = entries,
                          .row = row,
                          .column = column,
                          .value = value};
}

void test_input(void);
void test_solver(void);
void test_loops(void);
void test_lu(void);
void test_misuse(void);
void test_threads(void);
void test_entry_points(void);

#endif
