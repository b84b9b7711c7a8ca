/* What the lu suite asks of a native basis factorization. Every index counts from 0. */
#ifndef DRIVER_H
#define DRIVER_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Driver Driver;

/* Takes an m x n matrix in compressed columns, which outlives the driver. */
Driver *driver_create(int m, int n, const int *start, const int *row, const double *value);

void driver_delete(Driver *driver);

/* Factors the given columns, and returns 0 on success. */
int driver_factor(Driver *driver, const int *basis);

/* Solves B x = column and B' y = e_slot, and leaves the results in the peer's own form. */
void driver_solve(Driver *driver, int slot, int column);

/* Makes the pivot just solved for. Returns 0, or else wants a factorization. */
int driver_update(Driver *driver, int slot, int column);

/* Writes all of the last x and y. This is not timed. */
void driver_results(const Driver *driver, double *x, double *y);

#ifdef __cplusplus
}
#endif

#endif
