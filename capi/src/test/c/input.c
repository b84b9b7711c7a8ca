/* The forms of a matrix, and the options. */
#include "check.h"

static void check_is_small(stirrup_matrix a) {
  stirrup_solver *solver = factored(a, NULL);
  check_solves_small(solver);
  OK(stirrup_solver_free(solver));
}

static void every_form_gives_the_same_matrix(void) {
  stirrup_matrix a = small();
  check_is_small(a);
  a.start = a.row = NULL;
  a.start64 = (const int64_t[]){1, 4, 6, 6};
  a.row64 = (const int64_t[]){1, 2, 3, 2, 3};
  a.base = 1;
  check_is_small(a);

  /* Unsorted, repeated, in both triangles, and with an entry far outside. */
  a.start64 = NULL;
  a.entries = 9;
  a.row64 = (const int64_t[]){3, 1, 2, 1, 1, 2, 3, 2, 1};
  a.column64 = (const int64_t[]){2, 1, 2, 2, 3, 1, 1, 3, 1};
  a.value = (const double[]){1, 1.5, 3, 1, 1, 1, 1, 1, 2.5};
  a.triangle = STIRRUP_TRIANGLE_FULL;
  check_is_small(a);
  a.triangle = STIRRUP_TRIANGLE_UPPER;
  a.lenient = 1;
  a.row64 = (const int64_t[]){(INT64_C(1) << 32) + 1, 1, 2, 1, 1, 2, 3, 2, 1};
  check_is_small(a);
}

static void an_empty_matrix_needs_no_arrays(void) {
  stirrup_solver *solver = factored((stirrup_matrix){.size = sizeof(stirrup_matrix)}, NULL);
  OK(stirrup_solve(solver, 2, NULL, 0, NULL, 0));
  check_inertia(solver, 0, 0, 0);
  OK(stirrup_solver_free(solver));
}

/* The first and last members of each group show that both sides agree on the layout. */
static void defaults_lie_where_the_header_says(void) {
  stirrup_options o = defaults();
  CHECK(o.size == sizeof o && o.aggressive == 1 && o.dense_factor == 10 && o.nemin == 1);
  CHECK(o.pivot_threshold == 0.01 && o.zero_tolerance < 0 && o.block_size == 32 && o.delays == 1);
  CHECK(o.perturbation == 0x1p-26 && o.cascade_ratio < 0 && o.cascade_minimum_size == 5000);
  CHECK(o.reanalyse == 1 && o.leaf_batching == 1 && o.memory_limit == INT64_MAX);
  CHECK(isinf(o.time_limit) && o.profile == 0 && o.progress == NULL && o.progress_data == NULL);
}

/* Each message must name the member that was spoiled, so no two can be swapped unnoticed. */
static void every_option_is_read(void) {
#define SPOIL(member, bad, words)                                                                  \
  do {                                                                                             \
    stirrup_options options = defaults();                                                          \
    options.member = bad;                                                                          \
    REFUSED(stirrup_solver_create(&options, NULL, &solver), ARGUMENT, words);                      \
    CHECK(solver == NULL);                                                                         \
  } while (0)
  stirrup_solver *solver;
  SPOIL(ordering, 10, "ordering");
  SPOIL(ordering, STIRRUP_ORDERING_USER, "permutation");
  SPOIL(dense_factor, -1, "denseFactor");
  SPOIL(permutation_length, 3, "permutation is NULL");
  SPOIL(held_count, -1, "held_count");
  SPOIL(nemin, INT64_C(1) << 32, "nemin");
  SPOIL(scaling, -1, "scaling");
  SPOIL(scaling, STIRRUP_SCALING_USER, "user_scaling");
  SPOIL(user_scaling_length, 3, "user_scaling is NULL");
  SPOIL(kind, 3, "kind");
  SPOIL(pivot_method, 3, "pivot_method");
  SPOIL(pivot_threshold, NAN, "threshold");
  SPOIL(zero_tolerance, NAN, "zeroTolerance");
  SPOIL(block_size, 7, "blockSize");
  SPOIL(on_zero_pivot, 3, "on_zero_pivot");
  SPOIL(perturbation, 2, "perturbation");
  SPOIL(static_threshold, 2, "staticThreshold");
  SPOIL(cascade_ratio, 2, "ratio");
  SPOIL(arithmetic, 3, "arithmetic");
  SPOIL(threads, -1, "threads");
  SPOIL(min_parallel_flops, -1, "minParallelFlops");
  SPOIL(small_subtree_flops, -1, "smallSubtreeFlops");
  SPOIL(memory_limit, -1, "memoryLimit");
  SPOIL(reserve_delays, -1, "reserveDelays");
  SPOIL(time_limit, -1, "time_limit");
  SPOIL(size, 0, "size");
}

static void check_outcome(stirrup_options options, stirrup_matrix a, int expected) {
  stirrup_solver *solver;
  OK(stirrup_solver_create(&options, NULL, &solver));
  CHECK(stirrup_factor(solver, &a) == expected);
  SIZED(stirrup_outcome, outcome);
  OK(stirrup_get_outcome(solver, &outcome));
  CHECK(outcome.positive == 0 && (outcome.bytes_needed > 0) == (expected == STIRRUP_MEMORY_LIMIT));
  CHECK((outcome.failed_column >= 0) == (expected <= STIRRUP_NOT_QUASI_DEFINITE));
  REFUSED(stirrup_solve(solver, 0, NULL, a.n, NULL, a.n), STATE, "");
  OK(stirrup_solver_free(solver));
}

static void options_lead_to_their_outcomes(void) {
  stirrup_options options = defaults();
  options.kind = STIRRUP_KIND_POSITIVE_DEFINITE;
  check_outcome(options, small(), STIRRUP_NOT_POSITIVE_DEFINITE);
  options = defaults();
  options.memory_limit = 16;
  check_outcome(options, small(), STIRRUP_MEMORY_LIMIT);
  options = defaults();
  options.time_limit = 0;
  check_outcome(options, grid(), STIRRUP_DEADLINE_PASSED);
  options = defaults();
  options.on_zero_pivot = STIRRUP_ON_ZERO_FAIL;
  stirrup_matrix singular = small();
  singular.value = (const double[]){4, 1, 0, 3, 0};
  check_outcome(options, singular, STIRRUP_ZERO_PIVOT);
}

static void structs_of_other_releases_are_served(void) {
  struct {
    stirrup_options known;
    int64_t later;
  } longer = {.later = 7};
  OK(stirrup_default_options(&longer.known, sizeof longer));
  CHECK(longer.later == 0);
  OK(stirrup_solver_free(factored(small(), &longer.known)));
  longer.later = 1;
  stirrup_solver *solver;
  REFUSED(stirrup_solver_create(&longer.known, NULL, &solver), ARGUMENT, "this release lacks");

  stirrup_options shorter = {.pivot_threshold = -5};
  OK(stirrup_default_options(&shorter, offsetof(stirrup_options, kind)));
  CHECK(shorter.pivot_threshold == -5);
  solver = factored(small(), &shorter);
  stirrup_outcome outcome = {.size = offsetof(stirrup_outcome, negative), .negative = 77};
  OK(stirrup_get_outcome(solver, &outcome));
  CHECK(outcome.positive == 2 && outcome.negative == 77);
  OK(stirrup_solver_free(solver));
}

void test_input(void) {
  every_form_gives_the_same_matrix();
  an_empty_matrix_needs_no_arrays();
  defaults_lie_where_the_header_says();
  every_option_is_read();
  options_lead_to_their_outcomes();
  structs_of_other_releases_are_served();
}
