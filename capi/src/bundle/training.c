/*
 * Does what callers do, on made-up systems, so that the start-up archive holds the classes that
 * they load and the profiles of the methods that they run most. The JVM compiles a profiled method
 * at once. A branch that is never taken here is compiled as a trap, so the systems vary.
 */
#include <dlfcn.h>
#include <jni.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "../main/c/private.h"

enum { MOST_ROWS = 1 << 15, MOST_ENTRIES = 1 << 18, COLUMNS = 3 };

static int32_t row[MOST_ENTRIES], column[MOST_ENTRIES], start[MOST_ROWS + 1];
static double value[MOST_ENTRIES], b[COLUMNS * MOST_ROWS], x[COLUMNS * MOST_ROWS];

static void run(int status) {
  if (status < 0) {
    fprintf(stderr, "training: %s\n", stirrup_message());
    exit(EXIT_FAILURE);
  }
}

static double uniform(void) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (double)(state >> 11) * 0x1p-53;
}

/* The lower triangle of [W J'; J 0]. There is a state and a control at each point of a grid, and a
 * constraint on the state's neighbours, and on that many distant ones. */
static stirrup_matrix saddle_point(int width, int height, int depth, int distant) {
  int points = width * height * depth, entries = 0;
  const int offsets[] = {0, 1, -1, width, -width, width * height, -width * height};
  int neighbours = depth > 1 ? 7 : height > 1 ? 5 : 3;
  for (int j = 0; j < 3 * points; j++) {
    start[j] = entries;
    row[entries++] = j;
    for (int k = 0; j < points && k < neighbours + distant; k++) {
      int i = k < neighbours ? j + offsets[k] : (int)(uniform() * points);
      if (i >= 0 && i < points) row[entries++] = 2 * points + i;
    }
    if (j >= points && j < 2 * points && j % 3 != 0) row[entries++] = points + j;
    for (int p = start[j]; p < entries; p++) column[p] = j;
  }
  start[3 * points] = entries;
  return (stirrup_matrix){.size = sizeof(stirrup_matrix),
                          .n = 3 * points,
                          .entries = entries,
                          .start = start,
                          .row = row,
                          .value = value};
}

/* As an interior-point method goes on, the barrier spreads the diagonal over many magnitudes. */
static void iterate(const stirrup_matrix *a, int step) {
  for (int p = 0; p < a->entries; p++) {
    double fixed = sin(p * 12.9898), barrier = pow(10, 0.6 * (step % 16) * fixed);
    if (row[p] != column[p]) {
      value[p] = step == 0 && p % 7 == 3 ? 0 : fixed + 0.1 * uniform();
    } else if (3 * row[p] >= 2 * a->n) {
      value[p] = step % 5 == 4 ? -1e-8 : 0;
    } else {
      value[p] = step == 0 ? 1 : p % 4 == 0 ? 0 : p % 97 == 1 ? -barrier : barrier;
    }
    if (step % 11 == 10 && row[p] == a->n - 1) value[p] = 0;
  }
}

static void sequence(stirrup_matrix a, int steps, bool interior_point) {
  stirrup_options options;
  run(stirrup_default_options(&options, sizeof options));
  stirrup_solver *solver;
  run(interior_point ? stirrup_private_interior_point(1e-8, &solver)
                     : stirrup_solver_create(&options, NULL, &solver));
  stirrup_outcome outcome = {.size = sizeof outcome};
  stirrup_refinement refinement = {.size = sizeof refinement, .max_steps = 2};
  for (int step = 0; step < steps; step++) {
    iterate(&a, step);
    run(step == 0 ? stirrup_factor(solver, &a) : stirrup_refactor(solver, a.entries, value));
    run(stirrup_get_outcome(solver, &outcome));
    for (int k = 0; k < 3; k++) run(stirrup_solve(solver, 1, b, a.n, x, a.n));
    if (step % 8 == 1)
      run(stirrup_solve_refined(solver, 1 + step % COLUMNS, b, a.n, x, a.n, &refinement));
  }
  run(stirrup_get_statistics(solver, &(stirrup_statistics){.size = sizeof(stirrup_statistics)}));
  run(stirrup_increase_quality(solver, NULL));
  run(stirrup_enquire(solver, NULL, NULL, NULL, x));
  run(stirrup_solver_free(solver));
}

static void the_rest(void) {
  stirrup_matrix a = saddle_point(3, 3, 1, 0);
  a.start = NULL;
  a.column = column;
  iterate(&a, 4);
  stirrup_analysis *analysis;
  run(stirrup_analyse(&a, NULL, &analysis));
  run(stirrup_analysis_get_info(analysis,
                                &(stirrup_analysis_info){.size = sizeof(stirrup_analysis_info)}));
  run(stirrup_analysis_free(analysis));
  stirrup_solver *solver;
  run(stirrup_kkt_create(2 * a.n / 3, a.n / 3, NULL, &solver));
  run(stirrup_kkt_factor(solver, &a, 0.1));
  run(stirrup_kkt_refactor(solver, a.entries, value, 0.1));
  run(stirrup_solver_free(solver));
  stirrup_lu *lu;
  run(stirrup_lu_create(NULL, &lu));
  if (stirrup_lu_factor(lu, &a, NULL) == STIRRUP_SINGULAR) run(stirrup_lu_repair(lu));
  run(stirrup_lu_ftran(lu, 1, x, a.n, NULL));
  run(stirrup_lu_btran(lu, 1, x, a.n, NULL));
  run(stirrup_lu_update(lu, 0, (int32_t)a.n, NULL, b));
  run(stirrup_lu_free(lu));
}

/* The JVM writes what it has recorded only if it is the one that ends the process. */
static void exit_through_jvm(void) {
  jint (*list)(JavaVM **, jsize, jsize *);
  *(void **)&list = dlsym(dlopen("libjvm.so", RTLD_LAZY | RTLD_NOLOAD), "JNI_GetCreatedJavaVMs");
  JavaVM *vm;
  JNIEnv *env;
  list(&vm, 1, &(jsize){0});
  (*vm)->AttachCurrentThread(vm, (void **)&env, NULL);
  jclass system = (*env)->FindClass(env, "java/lang/System");
  (*env)->CallStaticVoidMethod(env, system, (*env)->GetStaticMethodID(env, system, "exit", "(I)V"),
                               0);
}

int main(void) {
  for (int i = 0; i < COLUMNS * MOST_ROWS; i++) b[i] = uniform();
  the_rest();
  for (int round = 0; round < 2; round++) {
    bool interior_point = round == 0;
    sequence(saddle_point(2, 1, 1, 0), 40, interior_point);
    sequence(saddle_point(20, 1, 1, 1), 200, interior_point);
    sequence(saddle_point(2000, 1, 1, 0), 24, interior_point);
    sequence(saddle_point(300, 1, 1, 2), 16, interior_point);
    sequence(saddle_point(50, 50, 1, 0), 12, interior_point);
    sequence(saddle_point(14, 14, 14, 0), 6, interior_point);
  }
  exit_through_jvm();
  return EXIT_FAILURE;
}
