/* Drives GLPK's basis factorization. Its shared library hides these functions, so they are taken
   from the static one. Indices into the matrix count from 0, and GLPK's own from 1. */
#include <stdlib.h>
#include <string.h>

void *_glp_bfd_create_it(void);
void _glp_bfd_delete_it(void *bfd);
int _glp_bfd_factorize(void *bfd, int m, int (*column)(void *, int, int[], double[]), void *info);
void _glp_bfd_ftran(void *bfd, double x[]);
void _glp_bfd_btran(void *bfd, double x[]);
int _glp_bfd_update(void *bfd, int slot, int count, const int rows[], const double values[]);

typedef struct {
  void *bfd;
  int m;
  const int *start, *basis;
  const int *row; /* counted from 1; like value, it has one unused element in front */
  const double *value;
} Driver;

Driver *driver_create(int m, const int *start, const int *row, const double *value) {
  Driver *driver = malloc(sizeof *driver);
  if (driver) *driver = (Driver){_glp_bfd_create_it(), m, start, NULL, row, value};
  return driver;
}

void driver_delete(Driver *driver) {
  _glp_bfd_delete_it(driver->bfd);
  free(driver);
}

static int basic_column(void *info, int slot, int rows[], double values[]) {
  const Driver *driver = info;
  int column = driver->basis[slot - 1];
  int first = driver->start[column], count = driver->start[column + 1] - first;
  for (int k = 1; k <= count; k++) {
    rows[k] = driver->row[first + k];
    values[k] = driver->value[first + k];
  }
  return count;
}

int driver_factor(Driver *driver, const int *basis) {
  driver->basis = basis;
  return _glp_bfd_factorize(driver->bfd, driver->m, basic_column, driver);
}

void driver_solve(Driver *driver, int slot, int column, double *x, double *y) {
  memset(x + 1, 0, driver->m * sizeof *x);
  for (int p = driver->start[column] + 1; p <= driver->start[column + 1]; p++)
    x[driver->row[p]] = driver->value[p];
  _glp_bfd_ftran(driver->bfd, x);
  memset(y + 1, 0, driver->m * sizeof *y);
  y[slot + 1] = 1;
  _glp_bfd_btran(driver->bfd, y);
}

int driver_update(Driver *driver, int slot, int column) {
  int first = driver->start[column], count = driver->start[column + 1] - first;
  return _glp_bfd_update(driver->bfd, slot + 1, count, driver->row + first, driver->value + first);
}
