/* Prints the seconds from dlopen to a first solution and, if asked, for a warm call from C. */
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "stirrup.h"

enum { BATCHES = 15, CALLS = 200000 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void require(int holds, const char *what) {
  if (!holds) {
    fprintf(stderr, "probe: %s failed\n", what);
    exit(EXIT_FAILURE);
  }
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

#define LOAD(name)                                                                                 \
  __typeof__(stirrup_##name) *name;                                                                \
  *(void **)&name = dlsym(library, "stirrup_" #name)

/* Prints the median over the batches, of which the first ones are not yet compiled. */
#define TIME(call)                                                                                 \
  do {                                                                                             \
    double seconds[BATCHES];                                                                       \
    for (int batch = 0; batch < BATCHES; batch++) {                                                \
      double before = now();                                                                       \
      for (int k = 0; k < CALLS; k++) require((call) == STIRRUP_SUCCESS, #call);                   \
      seconds[batch] = (now() - before) / CALLS;                                                   \
    }                                                                                              \
    qsort(seconds, BATCHES, sizeof *seconds, ascending);                                           \
    printf("%g\n", seconds[BATCHES / 2]);                                                          \
  } while (0)

int main(int count, char **arguments) {
  require(count > 1, "probe LIBRARY [warm]");
  const int32_t row[] = {0, 1, 1, 2, 2}, column[] = {0, 0, 1, 0, 1};
  const double value[] = {4, 1, 3, 1, 1}, b[] = {9, 10, 3};
  double x[3];
  stirrup_matrix a = {
      .size = sizeof a, .n = 3, .entries = 5, .row = row, .column = column, .value = value};
  double start = now();
  void *library = dlopen(arguments[1], RTLD_NOW);
  require(library != NULL, "dlopen");
  LOAD(solver_create);
  LOAD(factor);
  LOAD(solve);
  LOAD(reset_quality);
  stirrup_solver *solver;
  require(solver_create(NULL, NULL, &solver) == 0 && factor(solver, &a) == 0, "factor");
  require(solve(solver, 1, b, 3, x, 3) == 0 && fabs(x[2] - 3) < 1e-12, "solve");
  printf("%g\n", now() - start);
  if (count > 2) {
    TIME(reset_quality(solver)); /* It takes a handle, and does next to nothing with it. */
    TIME(solve(solver, 1, b, 3, x, 3));
  }
  return EXIT_SUCCESS;
}
