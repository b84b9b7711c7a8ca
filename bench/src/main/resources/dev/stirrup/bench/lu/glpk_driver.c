/* Drives GLPK's basis factorization. Its shared library hides these functions, so they are taken
   from the static one. GLPK counts from 1, and ignores the first element of each array. */
#include <stdlib.h>
#include <string.h>

#include "driver.h"

void *_glp_bfd_create_it(void);
void _glp_bfd_delete_it(void *bfd);
int _glp_bfd_factorize(void *bfd, int m, int (*column)(void *, int, int[], double[]), void *info);
void _glp_bfd_ftran(void *bfd, double x[]);
void _glp_bfd_btran(void *bfd, double x[]);
int _glp_bfd_update(void *bfd, int slot, int count, const int rows[], const double values[]);

struct Driver {
  void *bfd;
  int m;
  const int *start, *basis;
  int *row;
  double *value, *x, *y;
};

Driver *driver_create(int m, int n, const int *start, const int *row, const double *value) {
  Driver *driver = malloc(sizeof *driver);
  if (!driver) return NULL;
  *driver = (Driver){.bfd = _glp_bfd_create_it(), .m = m, .start = start};
  driver->row = calloc(start[n] + 1, sizeof *row);
  driver->value = calloc(start[n] + 1, sizeof *value);
  driver->x = calloc(m + 1, sizeof *value);
  driver->y = calloc(m + 1, sizeof *value);
  if (!driver->row || !driver->value || !driver->x || !driver->y) {
    driver_delete(driver);
    return NULL;
  }
  for (int p = 0; p < start[n]; p++) {
    driver->row[p + 1] = row[p] + 1;
    driver->value[p + 1] = value[p];
  }
  return driver;
}

void driver_delete(Driver *driver) {
  _glp_bfd_delete_it(driver->bfd);
  free(driver->row);
  free(driver->value);
  free(driver->x);
  free(driver->y);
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

void driver_solve(Driver *driver, int slot, int column) {
  double *x = driver->x, *y = driver->y;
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

void driver_results(const Driver *driver, double *x, double *y) {
  memcpy(x, driver->x + 1, driver->m * sizeof *x);
  memcpy(y, driver->y + 1, driver->m * sizeof *y);
}
