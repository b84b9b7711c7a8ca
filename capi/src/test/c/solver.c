/* The symmetric solver's functions, on matrices whose answers are known. */
#include "check.h"

static void an_analysis_is_shared(void) {
  stirrup_options options = defaults();
  options.permutation = (const int32_t[]){1, 2, 0};
  options.permutation_length = 3;
  stirrup_matrix pattern = small(), a = small();
  pattern.value = NULL;
  stirrup_analysis *analysis;
  OK(stirrup_analyse(&pattern, &options, &analysis));
  SIZED(stirrup_analysis_info, info);
  OK(stirrup_analysis_get_info(analysis, &info));
  CHECK(info.n == 3 && info.ordering == STIRRUP_ORDERING_USER && info.entries == 6);
  CHECK(info.flops == 14 && info.largest_front == 3 && info.predicted_peak_bytes > 0);
  int32_t order[3], parent[3], count[3];
  OK(stirrup_analysis_tree(analysis, order, parent, count));
  CHECK(order[0] == 1 && order[2] == 0 && parent[0] == 1 && parent[2] == -1 && count[0] == 3);
  int64_t rank;
  OK(stirrup_analysis_structural_rank(analysis, &rank));
  CHECK(rank == 3);

  stirrup_solver *solver;
  OK(stirrup_solver_create(NULL, analysis, &solver));
  OK(stirrup_analysis_free(analysis));
  OK(stirrup_solver_analyse(solver, &pattern));
  OK(stirrup_refactor(solver, 5, a.value));
  check_solves_small(solver);
  OK(stirrup_solver_analysis(solver, &analysis));
  OK(stirrup_solver_free(solver));
  OK(stirrup_analysis_get_info(analysis, &info));
  CHECK(info.ordering == STIRRUP_ORDERING_USER);
  OK(stirrup_analysis_free(analysis));
}

static void columns_keep_their_strides(void) {
  stirrup_solver *solver = factored(small(), NULL);
  const double b[] = {9, 10, 3, NAN, 18, 20, 6};
  double x[] = {0, 0, 0, 7, 7, 0, 0, 0};
  stirrup_refinement refinement = {.size = sizeof refinement,
                                   .max_steps = 10,
                                   .target = 0x1p-52,
                                   .steps = -1,
                                   .backward_error = 1,
                                   .componentwise_error = 1};
  OK(stirrup_solve_refined(solver, 2, b, 4, x, 5, &refinement));
  check_counting(x, 3);
  NEAR(x[7], 6);
  CHECK(x[3] == 7 && x[4] == 7 && refinement.steps >= 0 && refinement.max_steps == 10);
  CHECK(refinement.backward_error < 1e-15 && refinement.componentwise_error < 1e-15);
  OK(stirrup_refactor(solver, 5, (const double[]){-8, -2, -2, -6, -2}));
  check_inertia(solver, 1, 2, 0);
  memcpy(x, small_b, sizeof small_b);
  OK(stirrup_solve(solver, 1, x, 3, x, 3));
  NEAR(x[2], -1.5);
  OK(stirrup_solver_free(solver));
}

static void the_factors_multiply_back(void) {
  stirrup_solver *solver = factored(small(), NULL);
  int32_t order[3], start[4], row[6];
  double d[3], e[3], s[3], value[6], l[3][3] = {{0}};
  int64_t entries = 0;
  OK(stirrup_enquire(solver, order, d, e, s));
  OK(stirrup_lower(solver, 0, NULL, NULL, NULL, &entries));
  CHECK(entries > 3 && entries <= 6);
  OK(stirrup_lower(solver, 6, start, row, value, &entries));
  for (int j = 0; j < 3; j++) {
    for (int p = start[j]; p < start[j + 1]; p++) l[row[p]][j] = value[p];
  }
  const double a[3][3] = {{4, 1, 1}, {1, 3, 1}, {1, 1, 0}};
  for (int i = 0; i < 3; i++) {
    for (int j = 0; j < 3; j++) {
      double sum = 0;
      for (int k = 0; k < 3; k++) sum += l[i][k] * d[k] * l[j][k];
      for (int k = 0; k < 2; k++) sum += e[k] * (l[i][k] * l[j][k + 1] + l[i][k + 1] * l[j][k]);
      NEAR(sum, s[order[i]] * a[order[i]][order[j]] * s[order[j]]);
    }
  }

  double x[3], y[3], sign, logarithm, condition;
  OK(stirrup_solve_part(solver, STIRRUP_PART_LOWER, 1, small_b, 3, x, 3));
  OK(stirrup_solve_part(solver, STIRRUP_PART_DIAGONAL_UPPER, 1, x, 3, y, 3));
  OK(stirrup_solve_part(solver, STIRRUP_PART_DIAGONAL, 1, x, 3, x, 3));
  OK(stirrup_solve_part(solver, STIRRUP_PART_UPPER, 1, x, 3, x, 3));
  check_counting(x, 3);
  check_counting(y, 3);
  OK(stirrup_log_determinant(solver, &sign, &logarithm));
  NEAR(sign * exp(logarithm), -5);
  OK(stirrup_condition(solver, &condition));
  NEAR(condition, 6 * 16.0 / 5);
  OK(stirrup_alter(solver, (const double[]){1, 2, 3}, (const double[]){0, 0, 0}));
  check_inertia(solver, 3, 0, 0);
  OK(stirrup_solver_free(solver));
}

static void a_singular_matrix_has_a_null_space_and_a_proof(void) {
  stirrup_solver *solver = factored(small(), NULL);
  stirrup_certificate *regular, *singular;
  OK(stirrup_certify(solver, -1, 0, &regular));
  CHECK(stirrup_refactor(solver, 5, (const double[]){1, 1, 0, 1, 0}) == STIRRUP_SINGULAR);
  check_inertia(solver, 1, 0, 2);
  double basis[8] = {0};
  REFUSED(stirrup_null_space(solver, 1, basis, 4), ARGUMENT, "2 pivots are zero");
  OK(stirrup_null_space(solver, 2, basis, 4));
  NEAR(basis[0] + basis[1], 0);
  NEAR(basis[4] + basis[5], 0);
  CHECK(fabs(basis[0] * basis[6] - basis[2] * basis[4]) > 0.5);
  OK(stirrup_certify(solver, 2, -1, &singular));
  OK(stirrup_solver_free(solver));

  SIZED(stirrup_certificate_info, info);
  OK(stirrup_certificate_get_info(singular, &info));
  CHECK(info.positive == 1 && info.zero == 2 && info.undecided == 0 && info.exact == 1);
  OK(stirrup_certificate_get_info(regular, &info));
  CHECK(info.positive == 2 && info.negative == 1 && info.exact == 0 && info.stopped_by == 0);
  CHECK(info.singular_value_bound > 0 && info.singular_value_bound < 0.5);
  double bound;
  OK(stirrup_certificate_error_bound(regular, small_b, (const double[]){1, 2, 3.5}, &bound));
  CHECK(bound >= 0.5 && isfinite(bound));
  OK(stirrup_certificate_free(regular));
  OK(stirrup_certificate_free(singular));
}

static void a_schur_complement_solves_the_whole(void) {
  stirrup_options options = defaults();
  options.held = (const int32_t[]){2, 1};
  options.held_count = 2;
  stirrup_solver *solver = factored(small(), &options);
  double c[5], reduced[2], x[3];
  OK(stirrup_schur_complement(solver, c, 3));
  NEAR(c[0], -0.25);
  NEAR(c[1], 0.75);
  NEAR(c[3], 0.75);
  NEAR(c[4], 2.75);
  OK(stirrup_schur_reduce(solver, 1, small_b, 3, reduced, 2));
  NEAR(reduced[0], 3 * c[0] + 2 * c[3]);
  NEAR(reduced[1], 3 * c[1] + 2 * c[4]);
  OK(stirrup_schur_expand(solver, 1, small_b, 3, (const double[]){3, 2}, 2, x, 3));
  check_counting(x, 3);
  REFUSED(stirrup_solve(solver, 1, small_b, 3, x, 3), STATE, "held back");
  OK(stirrup_solver_free(solver));
}

static void reports_describe_the_factorization(void) {
  stirrup_options options = defaults();
  options.profile = 1;
  options.arithmetic = STIRRUP_ARITHMETIC_UNFUSED;
  options.user_scaling = (const double[]){1, 0.5, 2};
  options.user_scaling_length = 3;
  stirrup_solver *solver = factored(small(), &options);
  int32_t raised = 0;
  OK(stirrup_increase_quality(solver, &raised));
  stirrup_matrix a = small();
  OK(stirrup_warm_up(solver, &a, 0.01));
  SIZED(stirrup_statistics, figures);
  OK(stirrup_get_statistics(solver, &figures));
  CHECK(raised == 1 && figures.matrix_entries == 5 && figures.analyses == 1);
  NEAR(figures.pivot_threshold, pow(0.01, 0.75));
  CHECK(figures.scaling == STIRRUP_SCALING_USER && strstr(figures.kernels, "-unfused") != NULL);
  CHECK(strlen(figures.scaling_reason) > 5);
  OK(stirrup_reset_quality(solver));
  OK(stirrup_factor(solver, &a));
  OK(stirrup_get_statistics(solver, &figures));
  CHECK(figures.pivot_threshold == 0.01);

  int64_t length;
  OK(stirrup_profile(solver, NULL, 0, &length));
  char *json = calloc((size_t)length + 1, 1);
  CHECK(json != NULL);
  OK(stirrup_profile(solver, json, length, &length));
  CHECK(json[0] == 0);
  OK(stirrup_profile(solver, json, length + 1, &length));
  CHECK(strstr(json, "{\"phases\": [{\"name\": \"scale\"") == json && json[length - 1] == '}');
  free(json);
  OK(stirrup_solver_free(solver));
}

static void a_kkt_matrix_is_shifted(void) {
  stirrup_solver *solver;
  stirrup_matrix k = small();
  OK(stirrup_kkt_create(2, 1, NULL, &solver));
  OK(stirrup_kkt_warm_up(solver, &k, 0.1, 0.01));
  OK(stirrup_kkt_factor(solver, &k, 0.1));
  check_solves_small(solver);
  /* On the constraint's null space (1, -1), W has the curvature -9/2. */
  OK(stirrup_kkt_refactor(solver, 5, (const double[]){-4, 1, 1, -3, 1}, 0.1));
  SIZED(stirrup_kkt_shifts, shifts);
  OK(stirrup_kkt_get_shifts(solver, &shifts));
  CHECK(shifts.primal > 4.5 && shifts.dual == 0 && shifts.attempts > 1);
  check_inertia(solver, 2, 1, 0);
  stirrup_certificate *certificate;
  OK(stirrup_certify(solver, -1, -1, &certificate));
  OK(stirrup_certificate_free(certificate));
  OK(stirrup_increase_quality(solver, NULL));
  OK(stirrup_reset_quality(solver));
  OK(stirrup_cancel(solver));
  REFUSED(stirrup_factor(solver, &k), STATE, "KKT");
  REFUSED(stirrup_kkt_factor(solver, &k, 0), ARGUMENT, "mu");
  OK(stirrup_solver_free(solver));
}

void test_solver(void) {
  an_analysis_is_shared();
  columns_keep_their_strides();
  the_factors_multiply_back();
  a_singular_matrix_has_a_null_space_and_a_proof();
  a_schur_complement_solves_the_whole();
  reports_describe_the_factorization();
  a_kkt_matrix_is_shifted();
}
