#include "session.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

#include "../main/c/private.h"

/* Above this, a matrix can have no acceptable pivot at all. */
static const double HIGHEST_THRESHOLD = 0.5;

uint64_t session_serial(void) {
  static _Atomic uint32_t count;
  /* The clock keeps the number apart from those in arrays that another process has saved. */
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return (uint64_t)(now.tv_nsec + 1) << 32 | count++;
}

static int reopen(session *self, double threshold) {
  session_close(self);
  self->threshold = threshold;
  return stirrup_private_interior_point(threshold, &self->solver);
}

/* Raising the quality in steps keeps the analysis, and all that the solver has learned. */
static int honour(session *self, double threshold) {
  if (self->solver == NULL || threshold < self->asked || (self->asked == 0 && threshold > 0)) {
    return reopen(self, threshold);
  }
  int status = STIRRUP_SUCCESS;
  /* The host takes the same steps, with another pow() that may round the other way. */
  while (status == STIRRUP_SUCCESS && self->threshold < threshold * (1 - 1e-12)) {
    status = stirrup_increase_quality(self->solver, NULL);
    self->threshold = fmin(HIGHEST_THRESHOLD, pow(self->threshold, 0.75));
  }
  return status;
}

int session_factor(session *self, const stirrup_matrix *a, uint64_t pattern, double threshold) {
  threshold = fmin(HIGHEST_THRESHOLD, fmax(0, threshold));
  int status = honour(self, threshold);
  self->asked = threshold;
  self->n = self->negative = self->zero = 0;
  if (status != STIRRUP_SUCCESS) return status;
  status = pattern == self->pattern ? stirrup_refactor(self->solver, a->entries, a->value)
                                    : stirrup_factor(self->solver, a);
  bool whole = status == STIRRUP_SUCCESS || status == STIRRUP_SINGULAR;
  self->pattern = whole ? pattern : 0;
  if (!whole) return status;
  stirrup_outcome outcome = {.size = sizeof outcome};
  int read = stirrup_get_outcome(self->solver, &outcome);
  if (read != STIRRUP_SUCCESS) return read;
  self->n = a->n;
  self->negative = outcome.negative;
  self->zero = outcome.zero;
  return status;
}

static int solve(stirrup_solver *solver, int part, int count, double *x, int ldx) {
  if (part == SESSION_WHOLE) return stirrup_solve(solver, count, x, ldx, x, ldx);
  if (part != SESSION_REFINED) return stirrup_solve_part(solver, part, count, x, ldx, x, ldx);
  stirrup_refinement usual = {.size = sizeof usual, .max_steps = 10, .target = 0x1p-52};
  return stirrup_solve_refined(solver, count, x, ldx, x, ldx, &usual);
}

int session_solve(const session *self, int part, int n, int count, double *x, int ldx) {
  int status = self->n == n ? solve(self->solver, part, count, x, ldx) : STIRRUP_ERROR_STATE;
  for (int64_t j = 0; status != STIRRUP_SUCCESS && j < count; j++) {
    for (int i = 0; i < n; i++) x[i + j * ldx] = NAN;
  }
  return status;
}

void session_close(session *self) {
  if (self->solver != NULL) stirrup_solver_free(self->solver);
  *self = (session){0};
}

void session_explain(int status) {
  fprintf(stderr, "Stirrup: %s %s\n", stirrup_status_name(status),
          status < 0 ? stirrup_message() : "");
}
