/* Forwards each function of stirrup.h to the Java method that the class Functions names for it. */
#include "door.h"
#include "private.h"

int stirrup_private_interior_point(double threshold, stirrup_solver **solver) {
  CLEAR(solver);
  FORWARD(door_bits(threshold), POINTER(solver));
}

int stirrup_default_options(stirrup_options *options, size_t size) {
  FORWARD(POINTER(options), (int64_t)size);
}

int stirrup_analyse(const stirrup_matrix *a, const stirrup_options *options,
                    stirrup_analysis **analysis) {
  CLEAR(analysis);
  FORWARD(POINTER(a), POINTER(options), POINTER(analysis));
}

int stirrup_analysis_get_info(const stirrup_analysis *analysis, stirrup_analysis_info *info) {
  FORWARD(POINTER(analysis), POINTER(info));
}

int stirrup_analysis_tree(const stirrup_analysis *analysis, int32_t *permutation, int32_t *parent,
                          int32_t *column_count) {
  FORWARD(POINTER(analysis), POINTER(permutation), POINTER(parent), POINTER(column_count));
}

int stirrup_analysis_structural_rank(const stirrup_analysis *analysis, int64_t *rank) {
  FORWARD(POINTER(analysis), POINTER(rank));
}

int stirrup_analysis_free(stirrup_analysis *analysis) { FORWARD(POINTER(analysis)); }

int stirrup_solver_create(const stirrup_options *options, const stirrup_analysis *analysis,
                          stirrup_solver **solver) {
  CLEAR(solver);
  FORWARD(POINTER(options), POINTER(analysis), POINTER(solver));
}

int stirrup_solver_free(stirrup_solver *solver) { FORWARD(POINTER(solver)); }

int stirrup_solver_analyse(stirrup_solver *solver, const stirrup_matrix *a) {
  FORWARD(POINTER(solver), POINTER(a));
}

int stirrup_solver_analysis(stirrup_solver *solver, stirrup_analysis **analysis) {
  CLEAR(analysis);
  FORWARD(POINTER(solver), POINTER(analysis));
}

int stirrup_factor(stirrup_solver *solver, const stirrup_matrix *a) {
  FORWARD(POINTER(solver), POINTER(a));
}

int stirrup_refactor(stirrup_solver *solver, int64_t entries, const double *value) {
  FORWARD(POINTER(solver), entries, POINTER(value));
}

int stirrup_warm_up(stirrup_solver *solver, const stirrup_matrix *a, double seconds) {
  FORWARD(POINTER(solver), POINTER(a), door_bits(seconds));
}

int stirrup_cancel(stirrup_solver *solver) { FORWARD(POINTER(solver)); }

int stirrup_get_outcome(stirrup_solver *solver, stirrup_outcome *outcome) {
  FORWARD(POINTER(solver), POINTER(outcome));
}

int stirrup_get_statistics(stirrup_solver *solver, stirrup_statistics *statistics) {
  FORWARD(POINTER(solver), POINTER(statistics));
}

int stirrup_profile(stirrup_solver *solver, char *json, int64_t capacity, int64_t *length) {
  FORWARD(POINTER(solver), POINTER(json), capacity, POINTER(length));
}

int stirrup_increase_quality(stirrup_solver *solver, int32_t *raised) {
  FORWARD(POINTER(solver), POINTER(raised));
}

int stirrup_reset_quality(stirrup_solver *solver) { FORWARD(POINTER(solver)); }

int stirrup_solve(stirrup_solver *solver, int64_t count, const double *b, int64_t ldb, double *x,
                  int64_t ldx) {
  FORWARD(POINTER(solver), count, POINTER(b), ldb, POINTER(x), ldx);
}

int stirrup_solve_refined(stirrup_solver *solver, int64_t count, const double *b, int64_t ldb,
                          double *x, int64_t ldx, stirrup_refinement *refinement) {
  FORWARD(POINTER(solver), count, POINTER(b), ldb, POINTER(x), ldx, POINTER(refinement));
}

int stirrup_solve_part(stirrup_solver *solver, int32_t part, int64_t count, const double *b,
                       int64_t ldb, double *x, int64_t ldx) {
  FORWARD(POINTER(solver), part, count, POINTER(b), ldb, POINTER(x), ldx);
}

int stirrup_workspace_create(stirrup_solver *solver, stirrup_solver **workspace) {
  CLEAR(workspace);
  FORWARD(POINTER(solver), POINTER(workspace));
}

int stirrup_enquire(stirrup_solver *solver, int32_t *pivot_order, double *diagonal,
                    double *subdiagonal, double *scaling) {
  FORWARD(POINTER(solver), POINTER(pivot_order), POINTER(diagonal), POINTER(subdiagonal),
          POINTER(scaling));
}

int stirrup_alter(stirrup_solver *solver, const double *diagonal, const double *subdiagonal) {
  FORWARD(POINTER(solver), POINTER(diagonal), POINTER(subdiagonal));
}

int stirrup_lower(stirrup_solver *solver, int64_t capacity, int32_t *start, int32_t *row,
                  double *value, int64_t *entries) {
  FORWARD(POINTER(solver), capacity, POINTER(start), POINTER(row), POINTER(value),
          POINTER(entries));
}

int stirrup_log_determinant(stirrup_solver *solver, double *sign, double *log_magnitude) {
  FORWARD(POINTER(solver), POINTER(sign), POINTER(log_magnitude));
}

int stirrup_condition(stirrup_solver *solver, double *estimate) {
  FORWARD(POINTER(solver), POINTER(estimate));
}

int stirrup_null_space(stirrup_solver *solver, int64_t count, double *basis, int64_t ld) {
  FORWARD(POINTER(solver), count, POINTER(basis), ld);
}

int stirrup_schur_complement(stirrup_solver *solver, double *c, int64_t ldc) {
  FORWARD(POINTER(solver), POINTER(c), ldc);
}

int stirrup_schur_reduce(stirrup_solver *solver, int64_t count, const double *b, int64_t ldb,
                         double *reduced, int64_t ldr) {
  FORWARD(POINTER(solver), count, POINTER(b), ldb, POINTER(reduced), ldr);
}

int stirrup_schur_expand(stirrup_solver *solver, int64_t count, const double *b, int64_t ldb,
                         const double *held_solution, int64_t lds, double *x, int64_t ldx) {
  FORWARD(POINTER(solver), count, POINTER(b), ldb, POINTER(held_solution), lds, POINTER(x), ldx);
}

int stirrup_inverse_diagonal(stirrup_solver *solver, double *diagonal) {
  FORWARD(POINTER(solver), POINTER(diagonal));
}

int stirrup_inverse_entries(stirrup_solver *solver, int32_t count, const int32_t *row,
                            const int32_t *column, double *value) {
  FORWARD(POINTER(solver), count, POINTER(row), POINTER(column), POINTER(value));
}

int stirrup_solve_sparse(stirrup_solver *solver, int32_t count, const int32_t *index,
                         const double *b, int32_t wanted, const int32_t *component, double *x) {
  FORWARD(POINTER(solver), count, POINTER(index), POINTER(b), wanted, POINTER(component),
          POINTER(x));
}

int stirrup_changed_create(stirrup_solver *solver, int32_t extra_rows, int32_t capacity,
                           stirrup_solver **system) {
  CLEAR(system);
  FORWARD(POINTER(solver), extra_rows, capacity, POINTER(system));
}

int stirrup_changed_add(stirrup_solver *system, int32_t row, int32_t count, const int32_t *index,
                        const double *value) {
  FORWARD(POINTER(system), row, count, POINTER(index), POINTER(value));
}

int stirrup_changed_remove(stirrup_solver *system, int32_t row) { FORWARD(POINTER(system), row); }

int stirrup_changed_restore(stirrup_solver *system, int32_t row) { FORWARD(POINTER(system), row); }

int stirrup_changed_add_term(stirrup_solver *system, double weight, int32_t count,
                             const int32_t *index, const double *value) {
  FORWARD(POINTER(system), door_bits(weight), count, POINTER(index), POINTER(value));
}

int stirrup_changed_apply(stirrup_solver *system) { FORWARD(POINTER(system)); }

int stirrup_changed_discard(stirrup_solver *system) { FORWARD(POINTER(system)); }

int stirrup_changed_clear(stirrup_solver *system) { FORWARD(POINTER(system)); }

int stirrup_changed_contains(stirrup_solver *system, int32_t row, int32_t *present) {
  FORWARD(POINTER(system), row, POINTER(present));
}

int stirrup_changed_get_info(stirrup_solver *system, stirrup_changed_info *info) {
  FORWARD(POINTER(system), POINTER(info));
}

int stirrup_batch_create(const stirrup_matrix *typical, int32_t capacity,
                         const stirrup_options *options, const stirrup_analysis *analysis,
                         stirrup_batch **batch) {
  CLEAR(batch);
  FORWARD(POINTER(typical), capacity, POINTER(options), POINTER(analysis), POINTER(batch));
}

int stirrup_batch_free(stirrup_batch *batch) { FORWARD(POINTER(batch)); }

int stirrup_batch_warm_up(stirrup_batch *batch) { FORWARD(POINTER(batch)); }

int stirrup_batch_factor(stirrup_batch *batch, int32_t count, const double *value, int64_t stride) {
  FORWARD(POINTER(batch), count, POINTER(value), stride);
}

int stirrup_batch_get_info(stirrup_batch *batch, stirrup_batch_info *info) {
  FORWARD(POINTER(batch), POINTER(info));
}

int stirrup_batch_outcomes(stirrup_batch *batch, int32_t *status, int32_t *inertia,
                           int32_t *perturbed, int32_t *uncertain) {
  FORWARD(POINTER(batch), POINTER(status), POINTER(inertia), POINTER(perturbed),
          POINTER(uncertain));
}

int stirrup_batch_solve(stirrup_batch *batch, const double *b, int64_t ldb, double *x,
                        int64_t ldx) {
  FORWARD(POINTER(batch), POINTER(b), ldb, POINTER(x), ldx);
}

int stirrup_certify(stirrup_solver *solver, int32_t retries, int64_t exact_work,
                    stirrup_certificate **certificate) {
  CLEAR(certificate);
  FORWARD(POINTER(solver), retries, exact_work, POINTER(certificate));
}

int stirrup_certificate_get_info(const stirrup_certificate *certificate,
                                 stirrup_certificate_info *info) {
  FORWARD(POINTER(certificate), POINTER(info));
}

int stirrup_certificate_error_bound(const stirrup_certificate *certificate, const double *b,
                                    const double *x, double *bound) {
  FORWARD(POINTER(certificate), POINTER(b), POINTER(x), POINTER(bound));
}

int stirrup_certificate_free(stirrup_certificate *certificate) { FORWARD(POINTER(certificate)); }

int stirrup_kkt_create(int64_t primal, int64_t dual, const stirrup_options *options,
                       stirrup_solver **solver) {
  CLEAR(solver);
  FORWARD(primal, dual, POINTER(options), POINTER(solver));
}

int stirrup_kkt_factor(stirrup_solver *solver, const stirrup_matrix *k, double mu) {
  FORWARD(POINTER(solver), POINTER(k), door_bits(mu));
}

int stirrup_kkt_refactor(stirrup_solver *solver, int64_t entries, const double *value, double mu) {
  FORWARD(POINTER(solver), entries, POINTER(value), door_bits(mu));
}

int stirrup_kkt_warm_up(stirrup_solver *solver, const stirrup_matrix *k, double mu,
                        double seconds) {
  FORWARD(POINTER(solver), POINTER(k), door_bits(mu), door_bits(seconds));
}

int stirrup_kkt_get_shifts(stirrup_solver *solver, stirrup_kkt_shifts *shifts) {
  FORWARD(POINTER(solver), POINTER(shifts));
}

int stirrup_lu_default_options(stirrup_lu_options *options, size_t size) {
  FORWARD(POINTER(options), (int64_t)size);
}

int stirrup_lu_create(const stirrup_lu_options *options, stirrup_lu **lu) {
  CLEAR(lu);
  FORWARD(POINTER(options), POINTER(lu));
}

int stirrup_lu_free(stirrup_lu *lu) { FORWARD(POINTER(lu)); }

int stirrup_lu_factor(stirrup_lu *lu, const stirrup_matrix *a, const int32_t *basic) {
  FORWARD(POINTER(lu), POINTER(a), POINTER(basic));
}

int stirrup_lu_refactor(stirrup_lu *lu) { FORWARD(POINTER(lu)); }

int stirrup_lu_update(stirrup_lu *lu, int32_t slot, int32_t count, const int32_t *index,
                      const double *value) {
  FORWARD(POINTER(lu), slot, count, POINTER(index), POINTER(value));
}

int stirrup_lu_replace(stirrup_lu *lu, int32_t slot, int32_t count, const int32_t *index,
                       const double *value) {
  FORWARD(POINTER(lu), slot, count, POINTER(index), POINTER(value));
}

int stirrup_lu_ftran(stirrup_lu *lu, int64_t count, double *x, int64_t ldx,
                     stirrup_refinement *refinement) {
  FORWARD(POINTER(lu), count, POINTER(x), ldx, POINTER(refinement));
}

int stirrup_lu_btran(stirrup_lu *lu, int64_t count, double *x, int64_t ldx,
                     stirrup_refinement *refinement) {
  FORWARD(POINTER(lu), count, POINTER(x), ldx, POINTER(refinement));
}

int stirrup_lu_ftran_sparse(stirrup_lu *lu, int32_t *count, int32_t *index, double *value) {
  FORWARD(POINTER(lu), POINTER(count), POINTER(index), POINTER(value));
}

int stirrup_lu_btran_sparse(stirrup_lu *lu, int32_t *count, int32_t *index, double *value) {
  FORWARD(POINTER(lu), POINTER(count), POINTER(index), POINTER(value));
}

int stirrup_lu_get_info(stirrup_lu *lu, stirrup_lu_info *info) {
  FORWARD(POINTER(lu), POINTER(info));
}

int stirrup_lu_deficiency(stirrup_lu *lu, int32_t *dependent_slots, int32_t *uncovered_rows) {
  FORWARD(POINTER(lu), POINTER(dependent_slots), POINTER(uncovered_rows));
}

int stirrup_lu_repair(stirrup_lu *lu) { FORWARD(POINTER(lu)); }

int stirrup_lu_triangle(stirrup_lu *lu, int32_t upper, int64_t capacity, int32_t *start,
                        int32_t *row, double *value, int64_t *entries) {
  FORWARD(POINTER(lu), upper, capacity, POINTER(start), POINTER(row), POINTER(value),
          POINTER(entries));
}

int stirrup_lu_enquire(stirrup_lu *lu, int32_t *row_order, int32_t *column_order, double *row_scale,
                       double *column_scale) {
  FORWARD(POINTER(lu), POINTER(row_order), POINTER(column_order), POINTER(row_scale),
          POINTER(column_scale));
}
