/* Calls from many threads, from small stacks, and from within a call. */
#include <pthread.h>

#include "check.h"

enum { THREADS = 6, SMALL_STACK = 64 << 10, USUAL_STACK = 1 << 20 };

typedef struct shared {
  stirrup_solver *solver;
  stirrup_solver *workspace;
  stirrup_analysis *analysis;
} shared;

static void *work(void *argument) {
  const shared *given = argument;
  CHECK(*stirrup_message() == 0);
  stirrup_solver *own;
  stirrup_matrix a = small();
  OK(stirrup_solver_create(NULL, given->analysis, &own));
  for (int round = 0; round < 100; round++) {
    OK(stirrup_factor(own, &a));
    check_solves_small(own);
    check_solves_small(given->workspace);
    double x[3];
    int status = stirrup_solve(given->solver, 1, small_b, 3, x, 3);
    CHECK(status == STIRRUP_SUCCESS || status == STIRRUP_ERROR_BUSY);
    if (status == STIRRUP_SUCCESS) check_counting(x, 3);
  }
  OK(stirrup_solver_free(own));
  REFUSED(stirrup_solver_free(own), HANDLE, "freed");
  return NULL;
}

static void threads_of_any_size_work_at_once(void) {
  shared given[THREADS];
  pthread_t threads[THREADS];
  stirrup_solver *contested = factored(small(), NULL), *parent = factored(small(), NULL);
  stirrup_analysis *analysis;
  OK(stirrup_solver_analysis(parent, &analysis));
  for (int k = 0; k < THREADS; k++) {
    given[k] = (shared){.solver = contested, .analysis = analysis};
    OK(stirrup_workspace_create(parent, &given[k].workspace));
  }
  for (int k = 0; k < THREADS; k++) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, k == 0 ? SMALL_STACK : USUAL_STACK);
    CHECK(pthread_create(&threads[k], &attributes, work, &given[k]) == 0);
    pthread_attr_destroy(&attributes);
  }
  for (int k = 0; k < THREADS; k++) pthread_join(threads[k], NULL);
  OK(stirrup_solver_free(parent));
  REFUSED(stirrup_solve(given[0].workspace, 0, NULL, 3, NULL, 3), STATE, "closed");
  for (int k = 0; k < THREADS; k++) OK(stirrup_solver_free(given[k].workspace));
  OK(stirrup_solver_free(contested));
  OK(stirrup_analysis_free(analysis));
}

typedef struct listener {
  stirrup_solver *solver;
  enum { WATCH, STOP, INTERRUPT } plan;
  double share;
} listener;

static void *interrupt(void *solver) {
  REFUSED(stirrup_reset_quality(solver), BUSY, "in use");
  REFUSED(stirrup_solver_free(solver), BUSY, "in use");
  OK(stirrup_cancel(solver));
  return NULL;
}

static int listen(double share, void *data) {
  listener *self = data;
  CHECK(share > self->share && share <= 1);
  self->share = share;
  REFUSED(stirrup_reset_quality(self->solver), BUSY, "in use");
  pthread_t other;
  if (self->plan == INTERRUPT) {
    CHECK(pthread_create(&other, NULL, interrupt, self->solver) == 0);
    pthread_join(other, NULL);
  }
  return self->plan == STOP;
}

static void a_factorization_is_watched_and_cancelled(void) {
  listener self;
  stirrup_options options = defaults();
  options.progress = listen;
  options.progress_data = &self;
  options.threads = 1;
  stirrup_matrix a = grid();
  OK(stirrup_solver_create(&options, NULL, &self.solver));
  for (int plan = INTERRUPT; plan >= WATCH; plan--) {
    self.plan = (unsigned)plan;
    self.share = 0;
    CHECK(stirrup_factor(self.solver, &a) == (plan == WATCH ? STIRRUP_SUCCESS : STIRRUP_CANCELLED));
  }
  CHECK(self.share == 1);
  check_inertia(self.solver, GRID, 0, 0);
  OK(stirrup_solver_free(self.solver));
}

void test_threads(void) {
  threads_of_any_size_work_at_once();
  a_factorization_is_watched_and_cancelled();
}
