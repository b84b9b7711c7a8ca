/*
 * Factorizations for MA57 and MA27, whose hosts own the work arrays, never say when they are done,
 * and may copy, move or drop the arrays.
 *
 * So the arrays hold the matrix itself, and solvers are a bounded cache. A solve whose solver has
 * gone, or has factored something else since, factors the stored matrix again.
 */
#ifndef STIRRUP_STORED_H
#define STIRRUP_STORED_H

#include "session.h"

/* What the host's integer array starts with. The rows and then the columns follow. */
typedef struct stored_header {
  uint64_t pattern; /* the serial number of the analysis */
  uint64_t values;  /* that of the factorization */
  double threshold;
  int n, entries;
} stored_header;

enum { STORED_HEADER_INTS = sizeof(stored_header) / sizeof(int) };

/* Returns the length of the integer array for that many entries. */
static inline int64_t stored_length(int entries) {
  return STORED_HEADER_INTS + 2 * (int64_t)entries;
}

/* Returns how many entries lie outside the matrix. They are ignored. */
int stored_outside(int n, int entries, const int *row, const int *column);

/* Fills an integer array with a pattern, whose entries may lie in either triangle or in both. */
void stored_write(int *array, uint64_t pattern, int n, int entries, const int *row,
                  const int *column);

/* Reads the header, or returns false if this is not such an array for a matrix of order n. */
bool stored_read(const int *array, int length, int n, stored_header *header);

/* Factors the values, which must stay as they are while solves follow. Gives the negative pivots
 * and the rank, and returns as session_factor() does. */
int stored_factor(int *array, const double *value, double threshold, int *negative, int *rank);

/* Solves as session_solve() does. */
int stored_solve(const int *array, const double *value, int part, int count, double *x, int ldx);

#endif
