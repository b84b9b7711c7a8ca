/* The MA57 entry points. KEEP holds the pattern, IFACT a copy of it, and FACT the values. */
#include <limits.h>
#include <string.h>

#include "entry_points.h"
#include "stored.h"

/* Lengths and positions of the host's arrays, counted from 0. */
enum { CNTL_LENGTH = 5, ICNTL_LENGTH = 20, INFO_LENGTH = 40, RINFO_LENGTH = 20 };
enum { ERROR_UNIT = 0, PRINT_LEVEL = 4 };
enum {
  FLAG = 0,
  DETAIL = 1,
  OUTSIDE = 2,
  FORECAST_REALS = 8, /* with and without compression, each followed by the integers */
  NEEDED_REALS = 16,  /* likewise */
  NEGATIVE = 23,
  RANK = 24
};

enum {
  IGNORED_ENTRIES = 1,
  SINGULAR = 4,
  BAD_N = -1,
  BAD_NE = -2,
  SHORT_FACT = -3,
  SHORT_IFACT = -4,
  FAILED = -5, /* a pivot could not be used: the nearest of the codes that hosts know */
  BAD_LNEW = -7,
  BAD_LRHS = -11,
  SHORT_KEEP = -15,
  BAD_NRHS = -16
};

static void fail(int *info, int flag, int64_t detail) {
  info[FLAG] = flag;
  info[DETAIL] = detail > INT_MAX ? INT_MAX : (int)detail;
}

static void report(int status, const int *icntl, int *info) {
  if (status == STIRRUP_SUCCESS) {
    fail(info, 0, 0);
  } else if (status == STIRRUP_SINGULAR || status == STIRRUP_OVERFLOW) {
    fail(info, SINGULAR, info[RANK]);
  } else {
    fail(info, FAILED, 0);
    if (icntl[ERROR_UNIT] >= 0 && icntl[PRINT_LEVEL] > 0) session_explain(status);
  }
}

static void write_lengths(int *lengths, int entries) {
  lengths[0] = lengths[2] = entries + 1;
  lengths[1] = lengths[3] = (int)stored_length(entries);
}

static bool has_factors(int n, int lfact, const int *ifact, int lifact) {
  stored_header header;
  return stored_read(ifact, lifact, n, &header) && header.values != 0 && lfact >= header.entries;
}

void ma57id_(double *cntl, int *icntl) {
  memset(cntl, 0, CNTL_LENGTH * sizeof *cntl);
  memset(icntl, 0, ICNTL_LENGTH * sizeof *icntl);
  cntl[0] = 0.01;
  icntl[ERROR_UNIT] = 6;
  icntl[PRINT_LEVEL] = 2;
}

void ma57ad_(const int *n, const int *ne, const int *irn, const int *jcn, const int *lkeep,
             int *keep, int *iwork, const int *icntl, int *info, double *rinfo) {
  (void)iwork, (void)icntl;
  memset(info, 0, INFO_LENGTH * sizeof *info);
  memset(rinfo, 0, RINFO_LENGTH * sizeof *rinfo);
  if (*n < 1) {
    fail(info, BAD_N, *n);
  } else if (*ne < 0) {
    fail(info, BAD_NE, *ne);
  } else if (*lkeep < stored_length(*ne)) {
    fail(info, SHORT_KEEP, *lkeep);
  } else {
    stored_write(keep, session_serial(), *n, *ne, irn, jcn);
    info[OUTSIDE] = stored_outside(*n, *ne, irn, jcn);
    info[FLAG] = info[OUTSIDE] > 0 ? IGNORED_ENTRIES : 0;
    write_lengths(info + FORECAST_REALS, *ne);
  }
}

void ma57bd_(const int *n, const int *ne, const double *a, double *fact, const int *lfact,
             int *ifact, const int *lifact, const int *lkeep, const int *keep, int *iwork,
             const int *icntl, const double *cntl, int *info, double *rinfo) {
  (void)iwork, (void)rinfo;
  stored_header header;
  if (!stored_read(keep, *lkeep, *n, &header)) {
    fail(info, BAD_N, *n);
    return;
  }
  write_lengths(info + NEEDED_REALS, header.entries);
  if (*ne != header.entries) {
    fail(info, BAD_NE, *ne);
  } else if (*lfact < *ne) {
    fail(info, SHORT_FACT, *lfact);
  } else if (*lifact < stored_length(*ne)) {
    fail(info, SHORT_IFACT, *lifact);
  } else {
    memmove(fact, a, (size_t)*ne * sizeof *a);
    memcpy(ifact, keep, (size_t)stored_length(*ne) * sizeof *keep);
    report(stored_factor(ifact, fact, cntl[0], info + NEGATIVE, info + RANK), icntl, info);
  }
}

void ma57cd_(const int *job, const int *n, const double *fact, const int *lfact, const int *ifact,
             const int *lifact, const int *nrhs, double *rhs, const int *lrhs, double *work,
             const int *lwork, int *iwork, const int *icntl, int *info) {
  (void)work, (void)lwork, (void)iwork;
  int part = *job <= 1   ? SESSION_WHOLE
             : *job == 2 ? STIRRUP_PART_LOWER
             : *job == 3 ? STIRRUP_PART_DIAGONAL
                         : STIRRUP_PART_UPPER;
  if (!has_factors(*n, *lfact, ifact, *lifact)) {
    fail(info, BAD_N, *n);
  } else if (*nrhs < 1) {
    fail(info, BAD_NRHS, *nrhs);
  } else if (*lrhs < *n) {
    fail(info, BAD_LRHS, *lrhs);
  } else {
    report(stored_solve(ifact, fact, part, *nrhs, rhs, *lrhs), icntl, info);
  }
}

/* Every job is a whole refined solve, which is no worse than a step from the host's estimate. */
void ma57dd_(const int *job, const int *n, const int *ne, const double *a, const int *irn,
             const int *jcn, const double *fact, const int *lfact, const int *ifact,
             const int *lifact, const double *rhs, double *x, double *resid, double *work,
             int *iwork, const int *icntl, const double *cntl, int *info, double *rinfo) {
  (void)job, (void)work, (void)iwork, (void)cntl, (void)rinfo;
  if (!has_factors(*n, *lfact, ifact, *lifact)) {
    fail(info, BAD_N, *n);
    return;
  }
  memcpy(resid, rhs, (size_t)*n * sizeof *rhs);
  memmove(x, rhs, (size_t)*n * sizeof *rhs);
  report(stored_solve(ifact, fact, SESSION_REFINED, 1, x, *n), icntl, info);
  for (int k = 0; k < *ne; k++) {
    if (stored_outside(*n, 1, irn + k, jcn + k)) continue;
    int i = irn[k] - 1, j = jcn[k] - 1;
    resid[i] -= a[k] * x[j];
    if (i != j) resid[j] -= a[k] * x[i];
  }
}

/* Copies FACT or IFACT to a longer array. Ipopt passes INFO(2) as the old length. */
void ma57ed_(const int *n, const int *ic, int *keep, const double *fact, const int *lfact,
             double *newfac, const int *lnew, const int *ifact, const int *lifact, int *newifc,
             const int *linew, int *info) {
  (void)n, (void)keep;
  int old = *ic == 0 ? *lfact : *lifact, room = *ic == 0 ? *lnew : *linew;
  if (old < 0 || room < old) {
    fail(info, BAD_LNEW, room);
    return;
  }
  if (*ic == 0) {
    memcpy(newfac, fact, (size_t)old * sizeof *fact);
  } else {
    memcpy(newifc, ifact, (size_t)old * sizeof *ifact);
  }
  fail(info, 0, 0);
}

/* With MA57 and MA27, Ipopt asks the same library for logarithms of scale factors. Stirrup scales
 * every matrix itself, so they are all 0. */
void mc19ad_(const int *n, const int *nz, const double *a, const int *irn, const int *icn, float *r,
             float *c, float *w) {
  (void)nz, (void)a, (void)irn, (void)icn, (void)w;
  for (int i = 0; i < *n; i++) r[i] = c[i] = 0;
}
