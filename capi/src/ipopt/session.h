/* A Stirrup solver as an optimizer uses it: one pattern, many values, and a rising threshold. */
#ifndef STIRRUP_SESSION_H
#define STIRRUP_SESSION_H

#include <stdbool.h>

#include "stirrup.h"

/* Starts as all zeros. */
typedef struct session {
  stirrup_solver *solver;
  uint64_t pattern; /* the serial number of the pattern that the solver has been given, or 0 */
  double asked;     /* the latest threshold that the host asked for */
  double threshold; /* the solver's, which is at least that */
  int64_t n;        /* 0 unless there are factors */
  int64_t negative, zero;
} session;

/* Returns a number that is not 0, and that no earlier call in this process has returned. */
uint64_t session_serial(void);

/* Factors a matrix whose entries lie where they did for every earlier one with this serial number.
 * Returns SUCCESS, SINGULAR, or a result that leaves no factors. */
int session_factor(session *self, const stirrup_matrix *a, uint64_t pattern, double threshold);

enum { SESSION_WHOLE = -1, SESSION_REFINED = -2 };

/* Solves in place, in one of those ways or with a STIRRUP_PART_. Some hosts ignore the result,
 * so a failure fills x with NaN. */
int session_solve(const session *self, int part, int n, int count, double *x, int ldx);

void session_close(session *self);

/* Writes the cause of a failure to standard error, for a host that has asked for messages. */
void session_explain(int status);

#endif
