/* Drives BASICLU with its defaults. It factors again when its own measure of the cost of the
   updates passes 1, as HiGHS's interior-point code has it do, or when a pivot is inaccurate. */
#include <stdlib.h>
#include <string.h>

#include "driver.h"
#include "ipm/basiclu/basiclu.h"

static const double PIVOT_ERROR = 1e-8;

struct Driver {
  struct basiclu_object lu;
  int m;
  const int *start, *row;
  const double *value;
  int *begin, *end;
  /* Both solves write to lu.lhs, so the nonzeros of the first are taken out. */
  int count, *index;
  double *y;
};

Driver *driver_create(int m, int n, const int *start, const int *row, const double *value) {
  (void)n;
  Driver *driver = malloc(sizeof *driver);
  if (!driver) return NULL;
  *driver = (Driver){.m = m, .start = start, .row = row, .value = value};
  driver->begin = calloc(m, sizeof *row);
  driver->end = calloc(m, sizeof *row);
  driver->index = calloc(m, sizeof *row);
  driver->y = calloc(m, sizeof *value);
  if (!driver->begin || !driver->end || !driver->index || !driver->y ||
      basiclu_obj_initialize(&driver->lu, m) != BASICLU_OK) {
    driver_delete(driver);
    return NULL;
  }
  return driver;
}

void driver_delete(Driver *driver) {
  basiclu_obj_free(&driver->lu);
  free(driver->begin);
  free(driver->end);
  free(driver->index);
  free(driver->y);
  free(driver);
}

int driver_factor(Driver *driver, const int *basis) {
  for (int slot = 0; slot < driver->m; slot++) {
    driver->begin[slot] = driver->start[basis[slot]];
    driver->end[slot] = driver->start[basis[slot] + 1];
  }
  return basiclu_obj_factorize(&driver->lu, driver->begin, driver->end, driver->row, driver->value);
}

void driver_solve(Driver *driver, int slot, int column) {
  struct basiclu_object *lu = &driver->lu;
  basiclu_obj_solve_for_update(lu, 1, &slot, NULL, 'T', 1);
  driver->count = lu->nzlhs;
  for (int k = 0; k < lu->nzlhs; k++) {
    driver->index[k] = lu->ilhs[k];
    driver->y[k] = lu->lhs[lu->ilhs[k]];
  }
  int first = driver->start[column], count = driver->start[column + 1] - first;
  basiclu_obj_solve_for_update(lu, count, driver->row + first, driver->value + first, 'N', 1);
}

int driver_update(Driver *driver, int slot, int column) {
  (void)column;
  const double *info = driver->lu.xstore;
  return info[BASICLU_UPDATE_COST] > 1 || info[BASICLU_NFORREST] == driver->m ||
         basiclu_obj_update(&driver->lu, driver->lu.lhs[slot]) != BASICLU_OK ||
         info[BASICLU_PIVOT_ERROR] > PIVOT_ERROR;
}

void driver_results(const Driver *driver, double *x, double *y) {
  memcpy(x, driver->lu.lhs, driver->m * sizeof *x);
  memset(y, 0, driver->m * sizeof *y);
  for (int k = 0; k < driver->count; k++) y[driver->index[k]] = driver->y[k];
}
