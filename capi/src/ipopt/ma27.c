/* The MA27 entry points. IKEEP holds a serial number, IW the pattern, and A keeps its values. */
#include <limits.h>
#include <math.h>
#include <string.h>

#include "entry_points.h"
#include "stored.h"

/* Lengths and positions of the host's arrays, counted from 0. */
enum { CNTL_LENGTH = 5, ICNTL_LENGTH = 30, INFO_LENGTH = 20 };
enum { ERROR_UNIT = 0 };
enum {
  FLAG = 0,
  DETAIL = 1,
  FORECAST_REALS = 2, /* with and without compression, each followed by the integers */
  NEGATIVE = 14
};

enum {
  IGNORED_ENTRIES = 1,
  SINGULAR = 3,
  BAD_N = -1,
  BAD_NZ = -2,
  SHORT_IW = -3,
  SHORT_A = -4,
  NO_FACTORS = -5, /* singular, and the factorization stopped */
  FAILED = -7      /* the nearest of the codes that hosts take for fatal */
};

static void fail(int *info, int flag, int64_t detail) {
  info[FLAG] = flag;
  info[DETAIL] = detail > INT_MAX ? INT_MAX : (int)detail;
}

static void report(int status, int rank, const int *icntl, int *info) {
  if (status == STIRRUP_SUCCESS) {
    fail(info, 0, 0);
  } else if (status == STIRRUP_SINGULAR || status == STIRRUP_OVERFLOW) {
    fail(info, status == STIRRUP_SINGULAR ? SINGULAR : NO_FACTORS, rank);
  } else {
    fail(info, FAILED, 0);
    if (icntl[ERROR_UNIT] > 0) session_explain(status);
  }
}

/* Clears INFO, and returns whether the sizes are valid. */
static bool begin(int n, int entries, int *info) {
  memset(info, 0, INFO_LENGTH * sizeof *info);
  if (n < 1) {
    fail(info, BAD_N, n);
  } else if (entries < 0 || stored_length(entries) > INT_MAX) {
    fail(info, BAD_NZ, entries);
  }
  return info[FLAG] == 0;
}

void ma27id_(int *icntl, double *cntl) {
  memset(icntl, 0, ICNTL_LENGTH * sizeof *icntl);
  memset(cntl, 0, CNTL_LENGTH * sizeof *cntl);
  icntl[ERROR_UNIT] = 6;
  cntl[0] = 0.1;
}

void ma27ad_(const int *n, const int *nz, const int *irn, const int *icn, int *iw, const int *liw,
             int *ikeep, int *iw1, int *nsteps, const int *iflag, const int *icntl,
             const double *cntl, int *info, double *ops) {
  (void)iw, (void)liw, (void)iw1, (void)iflag, (void)icntl, (void)cntl;
  if (!begin(*n, *nz, info)) return;
  uint64_t serial = session_serial();
  memcpy(ikeep, &serial, sizeof serial); /* IKEEP has 3 N entries. */
  *nsteps = 1;
  *ops = 0;
  for (int k = FORECAST_REALS; k < FORECAST_REALS + 4; k += 2) {
    info[k] = *nz + 1;
    info[k + 1] = (int)stored_length(*nz);
  }
  int outside = stored_outside(*n, *nz, irn, icn);
  if (outside > 0) fail(info, IGNORED_ENTRIES, outside);
}

void ma27bd_(const int *n, const int *nz, const int *irn, const int *icn, const double *a,
             const int *la, int *iw, const int *liw, const int *ikeep, const int *nsteps,
             int *maxfrt, int *iw1, const int *icntl, const double *cntl, int *info) {
  (void)nsteps, (void)iw1;
  if (!begin(*n, *nz, info)) return;
  if (*liw < stored_length(*nz)) {
    fail(info, SHORT_IW, stored_length(*nz));
  } else if (*la < *nz) {
    fail(info, SHORT_A, *nz);
  } else {
    uint64_t serial;
    memcpy(&serial, ikeep, sizeof serial);
    stored_write(iw, serial != 0 ? serial : session_serial(), *n, *nz, irn, icn);
    *maxfrt = 1;
    int rank = 0;
    int status = stored_factor(iw, a, fabs(cntl[0]), info + NEGATIVE, &rank);
    report(status, rank, icntl, info);
  }
}

void ma27cd_(const int *n, const double *a, const int *la, const int *iw, const int *liw, double *w,
             const int *maxfrt, double *rhs, int *iw1, const int *nsteps, const int *icntl,
             int *info) {
  (void)w, (void)maxfrt, (void)iw1, (void)nsteps;
  stored_header header;
  if (stored_read(iw, *liw, *n, &header) && *la >= header.entries) {
    report(stored_solve(iw, a, SESSION_WHOLE, 1, rhs, *n), *n, icntl, info);
  } else {
    fail(info, BAD_N, *n);
  }
}
