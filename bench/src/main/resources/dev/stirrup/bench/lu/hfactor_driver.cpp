// Drives HiGHS's HFactor as its simplex code does: running averages predict the density of each
// solve, and it factors again once its synthetic clock says that the solves have cost as much.
#include <vector>

#include "driver.h"
#include "util/HFactor.h"

struct Driver {
  int m;
  const int *start, *row;
  const double *value;
  HFactor lu;
  HVector x, y;
  // A factorization permutes the basis, so slots are found through their columns.
  std::vector<int> basic, placeOfColumn, placeOfSlot;
  double xDensity = 0, yDensity = 0, ticks = 0;
  int updates = 0;
};

static void average(double &density, const HVector &result) {
  density += kRunningAverageMultiplier * (1.0 * result.count / result.size - density);
}

Driver *driver_create(int m, int n, const int *start, const int *row, const double *value) {
  auto *driver = new Driver();
  driver->m = m;
  driver->start = start;
  driver->row = row;
  driver->value = value;
  driver->basic.resize(m);
  driver->placeOfColumn.resize(n);
  driver->placeOfSlot.resize(m);
  driver->x.setup(m);
  driver->y.setup(m);
  // The matrix ends in an identity. HFactor has a faster path for slacks that it supplies itself.
  driver->lu.setup(n - m, m, start, row, value, driver->basic.data());
  return driver;
}

void driver_delete(Driver *driver) { delete driver; }

int driver_factor(Driver *driver, const int *basis) {
  std::copy(basis, basis + driver->m, driver->basic.begin());
  // Otherwise it would repeat the pivots of the last factorization, which were for another basis.
  driver->lu.refactor_info_.clear();
  int deficiency = driver->lu.build();
  for (int place = 0; place < driver->m; place++) driver->placeOfColumn[driver->basic[place]] = place;
  for (int slot = 0; slot < driver->m; slot++)
    driver->placeOfSlot[slot] = driver->placeOfColumn[basis[slot]];
  driver->ticks = 0;
  driver->updates = 0;
  return deficiency;
}

void driver_solve(Driver *driver, int slot, int column) {
  HVector &x = driver->x, &y = driver->y;
  x.clear();
  x.packFlag = true;
  for (int p = driver->start[column]; p < driver->start[column + 1]; p++) {
    x.index[x.count++] = driver->row[p];
    x.array[driver->row[p]] = driver->value[p];
  }
  driver->lu.ftranCall(x, driver->xDensity);
  average(driver->xDensity, x);
  y.clear();
  y.packFlag = true;
  y.index[y.count++] = driver->placeOfSlot[slot];
  y.array[driver->placeOfSlot[slot]] = 1;
  driver->lu.btranCall(y, driver->yDensity);
  average(driver->yDensity, y);
  driver->ticks += x.synthetic_tick + y.synthetic_tick;
}

int driver_update(Driver *driver, int slot, int /*column*/) {
  if (++driver->updates >= kSyntheticTickReinversionMinUpdateCount &&
      driver->ticks >= driver->lu.build_synthetic_tick)
    return 1;
  int hint = 0;
  driver->lu.update(&driver->x, &driver->y, &driver->placeOfSlot[slot], &hint);
  return hint;
}

void driver_results(const Driver *driver, double *x, double *y) {
  for (int i = 0; i < driver->m; i++) {
    x[i] = driver->x.array[driver->placeOfSlot[i]];
    y[i] = driver->y.array[i];
  }
}
