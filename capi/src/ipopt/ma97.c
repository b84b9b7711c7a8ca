/* The MA97 entry points. An akeep is a copy of the pattern, and an fkeep is a session. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "entry_points.h"
#include "session.h"

enum {
  SINGULAR = 7,
  BAD_SEQUENCE = -1,
  BAD_ORDER = -2,
  BAD_MATRIX = -3,
  BAD_TYPE = -5,
  NOT_DEFINITE = -8,
  BAD_SHAPE = -12,
  BAD_JOB = -13,
  NO_MEMORY = -16,
  FAILED = -99
};

enum { DEFINITE = 3, INDEFINITE = 4 };

typedef struct pattern {
  struct pattern *next;
  uint64_t serial;
  stirrup_matrix matrix;
  int indices[]; /* the starts, and then the rows */
} pattern;

/* Ipopt passes an akeep that it never set, so one is trusted only if it is in this list. */
static pattern *patterns;
static pthread_mutex_t patterns_lock = PTHREAD_MUTEX_INITIALIZER;

static pattern *find(const void *akeep, bool remove) {
  pthread_mutex_lock(&patterns_lock);
  pattern **link = &patterns;
  while (*link != NULL && *link != akeep) link = &(*link)->next;
  pattern *found = *link;
  if (found != NULL && remove) *link = found->next;
  pthread_mutex_unlock(&patterns_lock);
  return found;
}

static pattern *remember(const stirrup_matrix *a) {
  size_t starts = (size_t)a->n + 1, entries = (size_t)a->entries;
  pattern *copy = malloc(sizeof *copy + (starts + entries) * sizeof(int));
  if (copy == NULL) return NULL;
  copy->serial = session_serial();
  copy->matrix = *a;
  copy->matrix.start = memcpy(copy->indices, a->start, starts * sizeof(int));
  copy->matrix.row = copy->indices + starts;
  if (entries > 0) memcpy(copy->indices + starts, a->row, entries * sizeof(int));
  pthread_mutex_lock(&patterns_lock);
  copy->next = patterns;
  patterns = copy;
  pthread_mutex_unlock(&patterns_lock);
  return copy;
}

static bool same(const stirrup_matrix *a, const stirrup_matrix *b) {
  return a->n == b->n && memcmp(a->start, b->start, (size_t)(a->n + 1) * sizeof(int)) == 0 &&
         (a->entries == 0 || memcmp(a->row, b->row, (size_t)a->entries * sizeof(int)) == 0);
}

static int flag_of(int status, const ma97_control *control) {
  if (status == STIRRUP_SUCCESS) return 0;
  if (status == STIRRUP_SINGULAR) return control->continue_if_singular ? SINGULAR : -SINGULAR;
  /* The host answers a singular matrix with a shift, which also cures an overflow. */
  if (status == STIRRUP_OVERFLOW) return -SINGULAR;
  if (control->print_level >= 0 && control->error_unit >= 0) session_explain(status);
  if (status == STIRRUP_ERROR_MEMORY || status == STIRRUP_MEMORY_LIMIT) return NO_MEMORY;
  return status == STIRRUP_ERROR_ARGUMENT ? BAD_MATRIX : FAILED;
}

void ma97_default_control_d(ma97_control *control) {
  *control =
      (ma97_control){.continue_if_singular = 1, .ordering = 5, .threshold = 0.01, .error_unit = 6};
}

/* Writes each variable's position in the order that the pattern alone gives. */
static int write_order(const stirrup_matrix *a, int *order) {
  int32_t *variables = malloc(((size_t)a->n + 1) * sizeof *variables);
  stirrup_analysis *analysis = NULL;
  int status = variables == NULL ? STIRRUP_ERROR_MEMORY : stirrup_analyse(a, NULL, &analysis);
  if (status == STIRRUP_SUCCESS) status = stirrup_analysis_tree(analysis, variables, NULL, NULL);
  for (int k = 0; status == STIRRUP_SUCCESS && k < a->n; k++)
    order[variables[k]] = k + (int)a->base;
  if (analysis != NULL) stirrup_analysis_free(analysis);
  free(variables);
  return status;
}

/* The analysis itself waits for the first values, since they decide which variables are paired. */
void ma97_analyse_d(int check, int n, const int *start, const int *row, const double *value,
                    void **akeep, const ma97_control *control, ma97_info *info, int *order) {
  *info = (ma97_info){.rank = n, .ordering = control->ordering};
  int base = control->base != 0;
  if (n < 0 || start[n] < base) {
    info->flag = n < 0 ? BAD_ORDER : BAD_MATRIX;
    return;
  }
  stirrup_matrix a = {.size = sizeof a,
                      .n = n,
                      .entries = start[n] - base,
                      .base = base,
                      .triangle = check ? STIRRUP_TRIANGLE_LOWER : STIRRUP_TRIANGLE_EITHER,
                      .lenient = check,
                      .start = start,
                      .row = row};
  /* With values, Ipopt repeats the analysis before each factorization, and frees none but the last.
   */
  pattern *known = value == NULL ? NULL : find(*akeep, false);
  *akeep = known != NULL && same(&known->matrix, &a) ? known : remember(&a);
  if (*akeep == NULL) {
    info->flag = NO_MEMORY;
  } else if (order != NULL && control->ordering != 0) {
    info->flag = flag_of(write_order(&a, order), control);
  }
}

static void describe(const session *factors, const ma97_control *control, ma97_info *info) {
  info->negative = (int)factors->negative;
  info->rank = (int)(factors->n - factors->zero);
  /* The rest takes a pass over the factors, which a silent host is spared. */
  stirrup_statistics figures = {.size = sizeof figures};
  if (control->print_level < 0 || stirrup_get_statistics(factors->solver, &figures) != 0) return;
  info->tree_depth = (int)figures.tree_depth;
  info->largest_front = (int)figures.largest_front;
  info->delayed = (int)figures.delayed_pivots;
  info->entries = figures.factor_entries;
  info->flops = (long)figures.flops;
  info->supernodes = (int)figures.supernodes;
  info->two_by_two = (int)figures.two_by_two_pivots;
}

void ma97_factor_d(int type, const int *start, const int *row, const double *value, void **akeep,
                   void **fkeep, const ma97_control *control, ma97_info *info, double *scale) {
  (void)start, (void)row;
  *info = (ma97_info){.ordering = control->ordering};
  const pattern *known = find(*akeep, false);
  if (known == NULL || (type != DEFINITE && type != INDEFINITE)) {
    info->flag = known == NULL ? BAD_SEQUENCE : BAD_TYPE;
    return;
  }
  if (*fkeep == NULL) *fkeep = calloc(1, sizeof(session));
  session *factors = *fkeep;
  stirrup_matrix a = known->matrix;
  a.value = value;
  int status = factors == NULL ? STIRRUP_ERROR_MEMORY
                               : session_factor(factors, &a, known->serial, control->threshold);
  info->flag = flag_of(status, control);
  if (status != STIRRUP_SUCCESS && status != STIRRUP_SINGULAR) return;
  describe(factors, control, info);
  if (type == DEFINITE && factors->negative + factors->zero > 0) info->flag = NOT_DEFINITE;
  if (scale != NULL && control->scaling > 0)
    stirrup_enquire(factors->solver, NULL, NULL, NULL, scale);
}

void ma97_solve_d(int job, int count, double *x, int ldx, void **akeep, void **fkeep,
                  const ma97_control *control, ma97_info *info) {
  (void)akeep;
  static const int parts[] = {SESSION_WHOLE, STIRRUP_PART_LOWER, STIRRUP_PART_DIAGONAL,
                              STIRRUP_PART_UPPER, STIRRUP_PART_DIAGONAL_UPPER};
  const session *factors = *fkeep;
  *info = (ma97_info){.ordering = control->ordering};
  if (factors == NULL || factors->pattern == 0) {
    info->flag = BAD_SEQUENCE;
  } else if (job < 0 || job >= (int)(sizeof parts / sizeof *parts)) {
    info->flag = BAD_JOB;
  } else if (count < 1 || ldx < factors->n) {
    info->flag = BAD_SHAPE;
  } else {
    info->flag =
        flag_of(session_solve(factors, parts[job], (int)factors->n, count, x, ldx), control);
    /* Ipopt reads the inertia after the solve. */
    info->negative = (int)factors->negative;
    info->rank = (int)(factors->n - factors->zero);
  }
}

void ma97_factor_solve_d(int type, const int *start, const int *row, const double *value, int count,
                         double *x, int ldx, void **akeep, void **fkeep,
                         const ma97_control *control, ma97_info *info, double *scale) {
  ma97_factor_d(type, start, row, value, akeep, fkeep, control, info, scale);
  if (info->flag < 0) return;
  ma97_info solved;
  ma97_solve_d(0, count, x, ldx, akeep, fkeep, control, &solved);
  if (solved.flag < 0) info->flag = solved.flag;
}

void ma97_free_akeep_d(void **akeep) {
  if (akeep == NULL) return;
  free(find(*akeep, true));
  *akeep = NULL;
}

void ma97_free_fkeep_d(void **fkeep) {
  if (fkeep == NULL || *fkeep == NULL) return;
  session_close(*fkeep);
  free(*fkeep);
  *fkeep = NULL;
}

void ma97_finalise_d(void **akeep, void **fkeep) {
  ma97_free_akeep_d(akeep);
  ma97_free_fkeep_d(fkeep);
}
