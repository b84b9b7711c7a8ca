/* The LU's functions. */
#include "check.h"

/* [2 1 0 2; 0 3 1 0; 1 0 4 1], whose last column repeats its first. */
static stirrup_matrix constraints(void) {
  static const int32_t start[] = {0, 2, 4, 6, 8}, row[] = {0, 2, 0, 1, 1, 2, 0, 2};
  static const double value[] = {2, 1, 1, 3, 1, 4, 2, 1};
  return (stirrup_matrix){.size = sizeof(stirrup_matrix),
                          .n = 3,
                          .columns = 4,
                          .start = start,
                          .row = row,
                          .value = value};
}

static stirrup_lu_info info_of(stirrup_lu *lu) {
  SIZED(stirrup_lu_info, info);
  OK(stirrup_lu_get_info(lu, &info));
  return info;
}

static void check_solves(stirrup_lu *lu) {
  double x[] = {4, 9, 13, 7, 4, 9, 13}, y[] = {5, 7, 14};
  OK(stirrup_lu_ftran(lu, 2, x, 4, NULL));
  check_counting(x, 3);
  check_counting(x + 4, 3);
  stirrup_refinement refinement = {.size = sizeof refinement, .max_steps = 2, .backward_error = 1};
  OK(stirrup_lu_btran(lu, 1, y, 3, &refinement));
  check_counting(y, 3);
  CHECK(x[3] == 7 && refinement.backward_error < 1e-15);

  /* Column 1 and row 1 of the basis both solve to the second unit vector. */
  for (int transposed = 0; transposed < 2; transposed++) {
    int32_t count = 2, index[3] = {1, transposed ? 2 : 0};
    double value[3] = {3, 1}, dense[3] = {0};
    OK((transposed ? stirrup_lu_btran_sparse : stirrup_lu_ftran_sparse)(lu, &count, index, value));
    for (int k = 0; k < count; k++) dense[index[k]] = value[k];
    for (int i = 0; i < 3; i++) NEAR(dense[i], i == 1);
  }
}

static void check_factors(stirrup_lu *lu) {
  double factors[2][3][3] = {{{0}}}, value[9], r[3], c[3];
  int32_t start[4], row[9], p[3], q[3];
  int64_t entries;
  for (int upper = 0; upper < 2; upper++) {
    OK(stirrup_lu_triangle(lu, upper, 9, start, row, value, &entries));
    for (int j = 0; j < 3; j++) {
      for (int k = start[j]; k < start[j + 1]; k++) factors[upper][row[k]][j] = value[k];
    }
  }
  OK(stirrup_lu_enquire(lu, p, q, r, c));
  const double basis[3][3] = {{2, 1, 0}, {0, 3, 1}, {1, 0, 4}};
  for (int i = 0; i < 3; i++) {
    for (int j = 0; j < 3; j++) {
      double sum = 0;
      for (int k = 0; k < 3; k++) sum += factors[0][i][k] * factors[1][k][j];
      NEAR(sum, r[p[i]] * basis[p[i]][q[j]] * c[q[j]]);
    }
  }
}

static void a_basis_is_repaired_and_updated(int64_t method) {
  stirrup_lu_options options;
  OK(stirrup_lu_default_options(&options, sizeof options));
  CHECK(options.pivot_threshold == 0.1 && options.max_updates == 1000 && options.arithmetic == 0);
  options.method = method;
  options.scaling = STIRRUP_LU_SCALING_INFINITY_NORM;
  options.max_updates = 1;
  stirrup_lu *lu;
  stirrup_matrix a = constraints();
  OK(stirrup_lu_create(&options, &lu));
  CHECK(stirrup_lu_factor(lu, &a, (const int32_t[]){0, 1, 3}) == STIRRUP_SINGULAR);
  int32_t slot = -1, row = -1;
  OK(stirrup_lu_deficiency(lu, &slot, &row));
  CHECK(info_of(lu).rank == 2 && (slot == 0 || slot == 2) && row >= 0);
  OK(stirrup_lu_repair(lu));
  CHECK(info_of(lu).rank == 3 && info_of(lu).factor_entries >= 3);

  OK(stirrup_lu_factor(lu, &a, (const int32_t[]){0, 1, 2}));
  check_solves(lu);
  check_factors(lu);
  CHECK(stirrup_lu_update(lu, 2, 2, a.row, a.value) == STIRRUP_SINGULAR);
  OK(stirrup_lu_update(lu, 2, 3, NULL, (const double[]){0, 0, 1}));
  CHECK(info_of(lu).updates == 1 && info_of(lu).method == method);
  CHECK(stirrup_lu_update(lu, 2, 2, a.row + 4, a.value + 4) == STIRRUP_NEEDS_REFACTOR);
  OK(stirrup_lu_replace(lu, 2, 2, a.row + 4, a.value + 4));
  OK(stirrup_lu_refactor(lu));
  check_solves(lu);
  OK(stirrup_lu_free(lu));
}

static void mistakes_change_nothing(void) {
  stirrup_lu *lu;
  stirrup_matrix a = constraints();
  double x[] = {1, NAN, 1};
  const double ones[] = {1, 1, 1};
  OK(stirrup_lu_create(NULL, &lu));
  REFUSED(stirrup_lu_ftran(lu, 1, x, 3, NULL), STATE, "no basis");
  REFUSED(stirrup_lu_factor(lu, &a, NULL), ARGUMENT, "square");
  a.columns = 0;
  OK(stirrup_lu_factor(lu, &a, NULL));
  REFUSED(stirrup_lu_factor(lu, &a, (const int32_t[]){0, 1, 3}), ARGUMENT, "3");
  REFUSED(stirrup_lu_ftran(lu, 1, x, 3, NULL), ARGUMENT, "NaN");
  REFUSED(stirrup_lu_btran(lu, 1, x, 2, NULL), ARGUMENT, "ldx");
  REFUSED(stirrup_lu_update(lu, 3, 3, NULL, ones), ARGUMENT, "slot");
  REFUSED(stirrup_lu_update(lu, 0, 2, NULL, ones), ARGUMENT, "index is NULL");
  REFUSED(stirrup_lu_update(lu, 0, 4, a.row, ones), ARGUMENT, "count");
  REFUSED(stirrup_lu_update(lu, 0, 2, (const int32_t[]){1, 1}, ones), ARGUMENT, "repeated");
  REFUSED(stirrup_lu_replace(lu, 0, 1, (const int32_t[]){3}, ones), ARGUMENT, "index");
  REFUSED(stirrup_lu_ftran_sparse(lu, NULL, NULL, NULL), ARGUMENT, "count is NULL");
  check_solves(lu);
  OK(stirrup_lu_free(lu));
}

void test_lu(void) {
  for (int method = STIRRUP_LU_DENSE; method <= STIRRUP_LU_GILBERT_PEIERLS; method++) {
    a_basis_is_repaired_and_updated(method);
  }
  mistakes_change_nothing();
}
