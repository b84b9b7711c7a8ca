/*
 * Stirrup: sparse symmetric indefinite LDL' with inertia, and an LU with column updates.
 *
 * Results. A function returns STIRRUP_SUCCESS, a positive numerical outcome, or a negative error.
 * After an error, stirrup_message() names the cause, and the handles stay usable. Nothing exits,
 * prints or throws.
 *
 * Memory. Arrays belong to the caller, and no pointer to one is kept after a call. Dense matrices
 * lie column after column, a leading dimension apart. A pointer may be NULL only where that is
 * said, or where its array is empty. Indices count from 0, except in a stirrup_matrix with base 1.
 *
 * Structs. Each starts with its size, which the caller sets to sizeof the struct. Later releases
 * only append members, and serve a caller that was compiled with fewer.
 *
 * Handles. A handle is a token and not an address, so one that was freed or is of another type is
 * refused. Any thread may make a call. A solver or an LU serves one call at a time, and answers a
 * second with STIRRUP_ERROR_BUSY. An analysis or a certificate serves any number.
 *
 * The runtime. The first call starts a Java virtual machine, or joins the one that the process
 * has. It cannot be used in a child of fork(). No function may be called from a signal handler.
 */
#ifndef STIRRUP_H
#define STIRRUP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define STIRRUP_VERSION "0.1.0"

/* ---- Results ------------------------------------------------------------------------------- */

enum {
  STIRRUP_SUCCESS = 0,
  /* Some pivots are zero. An LDL' is whole, and its solves set those components to 0. An LU needs
   * stirrup_lu_repair(). From stirrup_lu_update(): the new basis would be singular. */
  STIRRUP_SINGULAR = 1,
  /* No shift gave a KKT matrix its inertia. The factorization is whole. */
  STIRRUP_WRONG_INERTIA = 2,
  /* The outcomes from here to STIRRUP_DEADLINE_PASSED leave no factorization. */
  STIRRUP_ZERO_PIVOT = 3, /* under STIRRUP_ON_ZERO_FAIL */
  STIRRUP_NOT_POSITIVE_DEFINITE = 4,
  STIRRUP_NOT_QUASI_DEFINITE = 5,
  STIRRUP_OVERFLOW = 6,         /* an entry left the range of doubles */
  STIRRUP_MEMORY_LIMIT = 7,     /* the limit or the system refused memory for the factors */
  STIRRUP_RESERVE_EXCEEDED = 8, /* a strict solver needed more room for delays */
  STIRRUP_CANCELLED = 9,
  STIRRUP_DEADLINE_PASSED = 10,
  /* An update changed nothing, and stirrup_lu_replace() must make it. From stirrup_changed_apply():
   * the changes exceed the capacity. */
  STIRRUP_NEEDS_REFACTOR = 11,

  STIRRUP_ERROR_ARGUMENT = -1, /* a bad pointer, size, index, option or value */
  STIRRUP_ERROR_STATE = -2,    /* a call out of order, such as a solve without a factorization */
  STIRRUP_ERROR_HANDLE = -3,   /* NULL, freed, or of another type */
  STIRRUP_ERROR_BUSY = -4,     /* another call is using the handle */
  STIRRUP_ERROR_MEMORY = -5,   /* memory ran out */
  STIRRUP_ERROR_RUNTIME = -6,  /* the virtual machine could not be started or joined */
  STIRRUP_ERROR_FORKED = -7,   /* this is a child of fork(), and the parent had started it */
  STIRRUP_ERROR_INTERNAL = -8  /* a fault in Stirrup */
};

/* Returns the release of the library, such as "0.1.0". It starts nothing. */
const char *stirrup_version(void);

/* Returns the name of a result without its prefix, such as "SINGULAR", or "UNKNOWN". It starts
 * nothing. */
const char *stirrup_status_name(int status);

/* Returns the cause of this thread's latest error in UTF-8, or "". The text is valid until the
 * thread's next call. It starts nothing. */
const char *stirrup_message(void);

/* Starts or joins the virtual machine now, so that a later call need not. Call it again after
 * installing a handler for SIGSEGV, SIGBUS, SIGFPE or SIGILL; see the manual. */
int stirrup_start(void);

/* ---- Matrices ------------------------------------------------------------------------------ */

/* Which entries of a symmetric matrix are given. */
enum {
  STIRRUP_TRIANGLE_EITHER = 0, /* each pair on one side, no matter which */
  STIRRUP_TRIANGLE_LOWER = 1,
  STIRRUP_TRIANGLE_UPPER = 2,
  STIRRUP_TRIANGLE_FULL = 3 /* both sides, which must agree */
};

/*
 * Describes the caller's arrays. A member that is 0 or NULL has its default.
 *
 * For compressed columns, give start and row. For coordinates, give entries, row and column. Each
 * of the three arrays may be given with 32 or with 64 bits. Entries may come in any order, and
 * repeated ones are summed. Compressed rows of a symmetric matrix are the compressed columns of
 * its other triangle.
 */
typedef struct stirrup_matrix {
  size_t size;
  int64_t n;        /* the rows */
  int64_t columns;  /* 0 for n; only the LU takes a matrix that is not square */
  int64_t entries;  /* of row, column and value; with start, 0 takes it from there */
  int64_t base;     /* 0 or 1: what indices and starts count from */
  int64_t triangle; /* a STIRRUP_TRIANGLE_ value */
  int64_t lenient;  /* not 0: drop entries outside the matrix or the triangle, do not refuse them */
  double symmetry_tolerance; /* for FULL; 0 is 2^-46, and a negative value demands equality */
  const int32_t *start;      /* where each column starts, and then where the last one ends */
  const int64_t *start64;
  const int32_t *row;
  const int64_t *row64;
  const int32_t *column;
  const int64_t *column64;
  const double *value; /* finite; stored zeros stay in the pattern */
} stirrup_matrix;

/* ---- Options ------------------------------------------------------------------------------- */

enum {
  STIRRUP_ORDERING_AUTO = 0,
  STIRRUP_ORDERING_RACE = 1,
  STIRRUP_ORDERING_AMD = 2,
  STIRRUP_ORDERING_AMF = 3,
  STIRRUP_ORDERING_METIS = 4, /* the three dissections are Stirrup's own, in those styles */
  STIRRUP_ORDERING_SCOTCH = 5,
  STIRRUP_ORDERING_KAHIP = 6,
  STIRRUP_ORDERING_MATCHING = 7,
  STIRRUP_ORDERING_NATURAL = 8,
  STIRRUP_ORDERING_USER = 9
};

enum {
  STIRRUP_SCALING_AUTO = 0,
  STIRRUP_SCALING_NONE = 1,
  STIRRUP_SCALING_RUIZ = 2,
  STIRRUP_SCALING_MC64 = 3,
  STIRRUP_SCALING_AUCTION = 4,
  STIRRUP_SCALING_MATCHING = 5,
  STIRRUP_SCALING_USER = 6
};

enum {
  STIRRUP_KIND_INDEFINITE = 0,
  STIRRUP_KIND_POSITIVE_DEFINITE = 1,
  STIRRUP_KIND_QUASI_DEFINITE = 2
};

enum {
  STIRRUP_PIVOT_BLOCK_A_POSTERIORI = 0,
  STIRRUP_PIVOT_AGGRESSIVE_A_POSTERIORI = 1,
  STIRRUP_PIVOT_THRESHOLD_PARTIAL = 2
};

enum { STIRRUP_ON_ZERO_ACCEPT = 0, STIRRUP_ON_ZERO_FAIL = 1, STIRRUP_ON_ZERO_PERTURB = 2 };

/* Unfused results have the same bits on every machine. AUTO is fused where the hardware is. */
enum { STIRRUP_ARITHMETIC_AUTO = 0, STIRRUP_ARITHMETIC_FUSED = 1, STIRRUP_ARITHMETIC_UNFUSED = 2 };

/* Is told the share of the predicted flops that is done, on the thread that factors. A result
 * other than 0 cancels the call. It must return normally. */
typedef int (*stirrup_progress)(double share, void *data);

/* Fill it with stirrup_default_options() first. The manual's page on options explains each one.
 * A switch is on unless it is 0. Where a function takes options, NULL stands for the defaults. */
typedef struct stirrup_options {
  size_t size;

  int64_t ordering;    /* a STIRRUP_ORDERING_ value; AUTO is USER if there is a permutation */
  int64_t aggressive;  /* switch: AMD and AMF absorb aggressively */
  double dense_factor; /* rows of more than max(16, this * sqrt(n)) entries go last */
  int64_t permutation_length; /* 0, or n */
  const int32_t *permutation; /* entry k is the variable to eliminate k-th */
  int64_t held_count;
  const int32_t *held; /* the variables of a Schur complement, which are not eliminated */
  int64_t nemin;       /* fronts with fewer pivots are always merged */

  int64_t scaling;             /* a STIRRUP_SCALING_ value; AUTO is USER if there are factors */
  int64_t reuse_scaling;       /* switch: keep a scaling until it is badly stale */
  int64_t user_scaling_length; /* 0, or n */
  const double *user_scaling;  /* positive */

  int64_t kind;            /* a STIRRUP_KIND_ value */
  int64_t pivot_method;    /* a STIRRUP_PIVOT_ value */
  int64_t rook;            /* switch: search before delaying a column */
  double pivot_threshold;  /* u, in [0, 0.5]; 0.01 by default, and 1e-8 suits interior points */
  double zero_tolerance;   /* in [0, 1]; negative, the default, lets the solver find it */
  int64_t block_size;      /* a multiple of 8, up to 64 */
  int64_t on_zero_pivot;   /* a STIRRUP_ON_ZERO_ value */
  double perturbation;     /* the relative size of a perturbed pivot */
  int64_t delays;          /* switch; off is static pivoting */
  double static_threshold; /* the relative size to which every smaller pivot is lifted */
  double cascade_ratio;    /* share of delays at which a front stops delaying; negative: never */
  double cascade_floor;
  int64_t cascade_minimum_size;
  double cascade_arm_after;

  int64_t reanalyse;  /* switch: learn the order and the scaling from earlier values */
  int64_t arithmetic; /* a STIRRUP_ARITHMETIC_ value */
  int64_t threads;    /* 0 for every processor */
  int64_t min_parallel_flops;
  int64_t small_subtree_flops;
  int64_t leaf_batching;  /* switch */
  int64_t memory_limit;   /* bytes for the factors; INT64_MAX by default */
  int64_t reserve_delays; /* the delayed columns that every front has room for */
  int64_t strict;         /* switch: fail rather than outgrow that room */
  double time_limit;      /* seconds for each factorization; INFINITY by default */
  int64_t profile;        /* switch: collect what stirrup_profile() returns */
  stirrup_progress progress;
  void *progress_data; /* passed to progress for as long as the solver lives */
} stirrup_options;

/* Writes the defaults, and sets options->size to size, which is sizeof *options. */
int stirrup_default_options(stirrup_options *options, size_t size);

/* ---- Analysis ------------------------------------------------------------------------------ */

/* The ordering and the plan for one pattern. It is immutable, and solvers can share it. */
typedef struct stirrup_analysis stirrup_analysis;

/* The predictions assume that no pivot is delayed. */
typedef struct stirrup_analysis_info {
  size_t size;
  int64_t n;
  int64_t ordering; /* the STIRRUP_ORDERING_ value that gave the order */
  int64_t supernodes;
  int64_t tree_depth;
  int64_t largest_front;
  int64_t entries;           /* the sum of the column counts */
  double flops;              /* the sum of their squares */
  int64_t predicted_entries; /* with the padding of merged fronts */
  double predicted_flops;
  int64_t predicted_peak_bytes; /* on one thread */
  int64_t pairs;                /* pairs of variables that were ordered together */
  int64_t dense_rows;           /* rows that were put last */
} stirrup_analysis_info;

/* Analyses a symmetric matrix. Its values decide which variables are paired; a->value may be NULL
 * to analyse the pattern alone. *analysis is NULL after a failure. To be able to cancel an
 * analysis, use stirrup_solver_analyse(). */
int stirrup_analyse(const stirrup_matrix *a, const stirrup_options *options,
                    stirrup_analysis **analysis);

/* Fills info. */
int stirrup_analysis_get_info(const stirrup_analysis *analysis, stirrup_analysis_info *info);

/* Writes n entries to each array that is not NULL, all by position in the planned order: the
 * variable, the position of its parent in the elimination tree or -1, and the entries in its
 * column of L with the diagonal. */
int stirrup_analysis_tree(const stirrup_analysis *analysis, int32_t *permutation, int32_t *parent,
                          int32_t *column_count);

/* Finds the highest rank that any values could give the pattern. */
int stirrup_analysis_structural_rank(const stirrup_analysis *analysis, int64_t *rank);

/* Frees the handle, or does nothing for NULL. Solvers that use the analysis keep it. */
int stirrup_analysis_free(stirrup_analysis *analysis);

/* ---- Factorization ------------------------------------------------------------------------- */

/* Holds the factorization P S A S P' = L D L' of one matrix at a time, and its analysis. */
typedef struct stirrup_solver stirrup_solver;

/* How the latest factorization ended. */
typedef struct stirrup_outcome {
  size_t size;
  /* The inertia of D: that of the eliminated block if variables are held. These five are 0 unless
   * the factorization is whole. */
  int64_t positive;
  int64_t negative;
  int64_t zero;
  int64_t perturbed;     /* if not 0, the inertia is that of a changed matrix */
  int64_t uncertain;     /* pivots whose sign rounding hides; if not 0, the inertia may be wrong */
  int64_t failed_column; /* whose pivot ended the factorization, or -1 */
  int64_t bytes_needed;  /* after STIRRUP_MEMORY_LIMIT */
} stirrup_outcome;

typedef struct stirrup_statistics {
  size_t size;
  int64_t matrix_entries; /* in the lower triangle */
  int64_t factor_entries; /* stored for L and D, padding and delays included */
  double flops;
  int64_t supernodes;
  int64_t tree_depth;
  int64_t largest_front;
  int64_t delayed_pivots;
  int64_t two_by_two_pivots;
  int64_t perturbed_pivots;
  int64_t uncertain_pivots;
  double smallest_pivot; /* the least and greatest magnitudes of an eigenvalue of D */
  double largest_pivot;
  double pivot_threshold; /* the u that was used */
  int64_t factor_bytes;
  int64_t peak_bytes;
  int64_t threads;
  int64_t analyses;
  int64_t reanalyses;
  int64_t attempts; /* the factorizations that the latest call started */
  int64_t scaling;  /* the STIRRUP_SCALING_ value that was applied */
  int64_t unmatched_rows;
  int64_t structural_rank; /* of the nonzero entries; -1 if no matching found it */
  int64_t scaling_fallbacks;
  int64_t scaling_retries;
  int64_t scaling_cache_hits;
  char kernels[32];         /* such as "vector256-fused" */
  char scaling_reason[160]; /* a phrase for people to read */
} stirrup_statistics;

/* Makes a solver. With analysis NULL it analyses each new pattern itself, and learns from one
 * matrix to the next, which is the faster way for a sequence. Otherwise it uses that analysis for
 * as long as the pattern is that one. *solver is NULL after a failure. */
int stirrup_solver_create(const stirrup_options *options, const stirrup_analysis *analysis,
                          stirrup_solver **solver);

/* Frees a solver and its memory, or does nothing for NULL. */
int stirrup_solver_free(stirrup_solver *solver);

/* Analyses a matrix unless the solver knows its pattern, and notes the order of its entries for
 * stirrup_refactor(). a->value may be NULL, which stands for ones. It can be cancelled. */
int stirrup_solver_analyse(stirrup_solver *solver, const stirrup_matrix *a);

/* Makes a handle, which the caller frees, on the analysis that the solver has now. */
int stirrup_solver_analysis(stirrup_solver *solver, stirrup_analysis **analysis);

/* Factors a symmetric matrix, analysing it first if its pattern is new. Returns an outcome up to
 * STIRRUP_DEADLINE_PASSED. A matrix that is refused leaves the earlier factorization in place. */
int stirrup_factor(stirrup_solver *solver, const stirrup_matrix *a);

/* Factors new values for the latest matrix's entries: as many, and in the order in which they were
 * given. Returns as stirrup_factor() does. Once warm it allocates nothing. */
int stirrup_refactor(stirrup_solver *solver, int64_t entries, const double *value);

/* Drives the paths of this pattern until they are compiled, for at most that many seconds, and
 * then does stirrup_factor(). No result changes. */
int stirrup_warm_up(stirrup_solver *solver, const stirrup_matrix *a, double seconds);

/* Makes the analysis, factorization, warm-up or proof that another thread is running on this
 * solver end in STIRRUP_CANCELLED. It does not wait, and has no effect on a call that has not yet
 * read its arguments, so repeat it until that call returns. It is never BUSY. */
int stirrup_cancel(stirrup_solver *solver);

/* Fills outcome, after a factorization that ended in any way. Once warm it allocates nothing,
 * unless this is a KKT solver. */
int stirrup_get_outcome(stirrup_solver *solver, stirrup_outcome *outcome);

/* Fills statistics for the whole factorization that the solver holds. */
int stirrup_get_statistics(stirrup_solver *solver, stirrup_statistics *statistics);

/* Gives the times of the latest factorization, if options.profile was on, as a JSON object with
 * the keys phases, front_sizes, tasks, tasks_run, steals and locks. Sets *length to the bytes of
 * the text without its final 0, and writes the text if capacity is more than that. */
int stirrup_profile(stirrup_solver *solver, char *json, int64_t capacity, int64_t *length);

/* Makes later factorizations more stable: turns scaling on if it is off, and otherwise raises u to
 * u^0.75, up to 0.5. Sets *raised, unless that is NULL, to 0 if nothing was left to raise. */
int stirrup_increase_quality(stirrup_solver *solver, int32_t *raised);

/* Undoes every stirrup_increase_quality(). A KKT solver also forgets its latest shift. */
int stirrup_reset_quality(stirrup_solver *solver);

/* ---- Solves -------------------------------------------------------------------------------- */

/* The caller sets the first three members, and a solve sets the rest to the worst of its columns.
 * Refinement stops at the target for the componentwise error, or when a step gains little. */
typedef struct stirrup_refinement {
  size_t size;
  int64_t max_steps; /* 10 is usual, and 0 only measures the error */
  double target;     /* 2^-52 is usual */
  int64_t steps;
  double backward_error; /* |b - A x| / (|A| |x| + |b|) in the infinity norm */
  double componentwise_error;
} stirrup_refinement;

/* Solves A x = b for count columns. b must be finite, and x may be b. x changes only on success.
 * It allocates nothing once it has solved for that many columns. */
int stirrup_solve(stirrup_solver *solver, int64_t count, const double *b, int64_t ldb, double *x,
                  int64_t ldx);

/* Does stirrup_solve() with iterative refinement. */
int stirrup_solve_refined(stirrup_solver *solver, int64_t count, const double *b, int64_t ldb,
                          double *x, int64_t ldx, stirrup_refinement *refinement);

/* Vectors between two parts are in pivot order; the first b and the last x in the caller's. */
enum {
  STIRRUP_PART_LOWER = 0,         /* L x = P S b */
  STIRRUP_PART_DIAGONAL = 1,      /* D x = b */
  STIRRUP_PART_UPPER = 2,         /* L' P inv(S) x = b */
  STIRRUP_PART_DIAGONAL_UPPER = 3 /* D L' P inv(S) x = b */
};

/* Does stirrup_solve() with one part of the factorization. */
int stirrup_solve_part(stirrup_solver *solver, int32_t part, int64_t count, const double *b,
                       int64_t ldb, double *x, int64_t ldx);

/* Makes a handle with which one more thread can solve while others do. It follows the solver's
 * factorizations, serves stirrup_solve() and stirrup_solve_refined() alone, and is freed with
 * stirrup_solver_free(). A factorization and a solve that overlap refuse each other. */
int stirrup_workspace_create(stirrup_solver *solver, stirrup_solver **workspace);

/* ---- The factors --------------------------------------------------------------------------- */
/* These need a whole factorization, and all but the determinant one without held variables. */

/* Writes n entries to each array that is not NULL: the variable of each pivot, D(k, k), D(k+1, k)
 * which is 0 unless a 2x2 pivot starts at k, and the diagonal of S in the caller's order. */
int stirrup_enquire(stirrup_solver *solver, int32_t *pivot_order, double *diagonal,
                    double *subdiagonal, double *scaling);

/* Replaces D, given as stirrup_enquire() gives it, until the next factorization. Solves and the
 * inertia follow; refinement still corrects against A. D stays if a block cannot be inverted. */
int stirrup_alter(stirrup_solver *solver, const double *diagonal, const double *subdiagonal);

/* Gives L in pivot order as compressed columns, with its unit diagonal and no stored zero. Sets
 * *entries, and if capacity is at least that, writes n + 1 starts and the entries. The statistics'
 * factor_entries + n is always enough. With capacity 0 the arrays may be NULL. */
int stirrup_lower(stirrup_solver *solver, int64_t capacity, int32_t *start, int32_t *row,
                  double *value, int64_t *entries);

/* Gives the sign of the determinant (1, -1 or 0), and the natural logarithm of its magnitude. */
int stirrup_log_determinant(stirrup_solver *solver, double *sign, double *log_magnitude);

/* Estimates the condition number in the 1-norm from below; infinite if a pivot is zero. */
int stirrup_condition(stirrup_solver *solver, double *estimate);

/* Writes a basis of the null space, which is not orthogonal. count must be the outcome's zero. */
int stirrup_null_space(stirrup_solver *solver, int64_t count, double *basis, int64_t ld);

/* ---- Schur complements --------------------------------------------------------------------- */
/* With the h variables of options.held last, C = A22 - A21 inv(A11) A12. A11 must be regular. */

/* Writes the h by h matrix C, with both triangles. */
int stirrup_schur_complement(stirrup_solver *solver, double *c, int64_t ldc);

/* Writes b2 - A21 inv(A11) b1, of h rows, for count columns of b, which has n rows. */
int stirrup_schur_reduce(stirrup_solver *solver, int64_t count, const double *b, int64_t ldb,
                         double *reduced, int64_t ldr);

/* Writes the n rows of x, given b and the solution for the held variables. x may be b. */
int stirrup_schur_expand(stirrup_solver *solver, int64_t count, const double *b, int64_t ldb,
                         const double *held_solution, int64_t lds, double *x, int64_t ldx);

/* ---- Entries of the inverse, and sparse solves --------------------------------------------- */
/* These need a factorization without held variables whose D has not been altered, and the first two
 * one without a zero pivot. Once warm they allocate nothing. */

/* Writes the n entries on the diagonal of inv(A), in about twice the flops of the factorization. */
int stirrup_inverse_diagonal(stirrup_solver *solver, double *diagonal);

/* Writes count entries of inv(A), from either triangle. All those on the pattern of L + L', which
 * includes that of A, together cost no more than the diagonal. Each other one costs a solve. */
int stirrup_inverse_entries(stirrup_solver *solver, int32_t count, const int32_t *row,
                            const int32_t *column, double *value);

/* Solves A x = b on only the fronts that b reaches and x needs. b has count entries at index[k],
 * and repeated ones are summed; with index NULL it is dense, and count is n. x takes the wanted
 * components in the order given; with component NULL it takes all, and wanted is n. */
int stirrup_solve_sparse(stirrup_solver *solver, int32_t count, const int32_t *index,
                         const double *b, int32_t wanted, const int32_t *component, double *x);

/* ---- Changes without a new factorization --------------------------------------------------- */
/* Indices never move: the first n are the matrix's, and the extra ones start absent. A row comes
 * and goes with its column. Changes are pending until stirrup_changed_apply(), and while any is, a
 * solve is STIRRUP_ERROR_STATE. Once warm these functions allocate nothing. */

typedef struct stirrup_changed_info {
  size_t size;
  int64_t n;             /* the length of vectors: the matrix's order plus the extra rows */
  int64_t changes;       /* how much of the capacity the applied changes take */
  int64_t refactor_pays; /* 1 if a matrix with the changes in it should be factored */
} stirrup_changed_info;

/* Makes a system that starts as the solver's matrix, and holds up to capacity (1 to 2048) changes.
 * Besides the functions below, it serves stirrup_solve(), stirrup_solve_refined(),
 * stirrup_get_outcome() and stirrup_solver_free(). At an absent index, b is ignored and x is 0. Its
 * calls use the solver, whose matrix must have no zero pivot. When the solver has factored again,
 * all changes are pending once more. */
int stirrup_changed_create(stirrup_solver *solver, int32_t extra_rows, int32_t capacity,
                           stirrup_solver **system);

/* Makes an absent extra index present, with count entries in the columns index[k]. Those are the
 * matrix's own, present extra ones, or row for the diagonal. Repeated ones are summed. */
int stirrup_changed_add(stirrup_solver *system, int32_t row, int32_t count, const int32_t *index,
                        const double *value);

/* Makes a present index absent. An extra one forgets its entries. */
int stirrup_changed_remove(stirrup_solver *system, int32_t row);

/* Brings back one of the matrix's own indices that was removed. */
int stirrup_changed_restore(stirrup_solver *system, int32_t row);

/* Adds weight * v * v', where v has count entries at index[k]. */
int stirrup_changed_add_term(stirrup_solver *system, double weight, int32_t count,
                             const int32_t *index, const double *value);

/* Puts all pending changes in force, and returns SUCCESS. Or it drops them, leaves the system as it
 * was before them, and returns SINGULAR, OVERFLOW or NEEDS_REFACTOR. */
int stirrup_changed_apply(stirrup_solver *system);

/* Drops the pending changes. */
int stirrup_changed_discard(stirrup_solver *system);

/* Drops all changes, so that the system is the solver's matrix again. */
int stirrup_changed_clear(stirrup_solver *system);

/* Sets *present to 1 if the index is in the system, counting pending changes, and else to 0. */
int stirrup_changed_contains(stirrup_solver *system, int32_t row, int32_t *present);

/* Fills info. */
int stirrup_changed_get_info(stirrup_solver *system, stirrup_changed_info *info);

/* ---- Many systems of one pattern ----------------------------------------------------------- */

/* Factors and solves small systems with one in each vector lane. Each gets the outcome and the bits
 * that a solver on the batch's analysis would give it alone. Once warm it allocates nothing, unless
 * more systems drop out of their lanes than ever before. */
typedef struct stirrup_batch stirrup_batch;

typedef struct stirrup_batch_info {
  size_t size;
  int64_t count;       /* the systems of the latest factorization */
  int64_t failures;    /* those whose status is not SUCCESS */
  int64_t dropped_out; /* those that needed other pivots than the typical matrix */
} stirrup_batch_info;

/* Makes a batch of up to capacity systems. The typical matrix gives the pattern, the order of each
 * system's values and the expected pivots. analysis may be NULL. options.time_limit and progress
 * are not used. *batch is NULL after a failure. */
int stirrup_batch_create(const stirrup_matrix *typical, int32_t capacity,
                         const stirrup_options *options, const stirrup_analysis *analysis,
                         stirrup_batch **batch);

/* Frees a batch and its memory, or does nothing for NULL. */
int stirrup_batch_free(stirrup_batch *batch);

/* Waits until the batch's vector kernels are compiled. No result changes. */
int stirrup_batch_warm_up(stirrup_batch *batch);

/* Factors count systems, whose values lie stride apart. It returns SUCCESS however each one ends. A
 * value that is refused leaves the earlier factorization in place. */
int stirrup_batch_factor(stirrup_batch *batch, int32_t count, const double *value, int64_t stride);

/* Fills info, once there is a factorization. */
int stirrup_batch_get_info(stirrup_batch *batch, stirrup_batch_info *info);

/* Writes to each array that is not NULL, for every system of the latest factorization: its result
 * as stirrup_factor() would return it, three entries of inertia (positive, negative and zero), and
 * its perturbed and uncertain pivots. The last three are 0 unless its factorization is whole. */
int stirrup_batch_outcomes(stirrup_batch *batch, int32_t *status, int32_t *inertia,
                           int32_t *perturbed, int32_t *uncertain);

/* Solves every system of the latest factorization for one column of b each, without refinement. x
 * may be b, and takes NaN for a system whose factorization is not whole. */
int stirrup_batch_solve(stirrup_batch *batch, const double *b, int64_t ldb, double *x, int64_t ldx);

/* ---- Proven inertia ------------------------------------------------------------------------ */

/* What is proven about the signs of the eigenvalues. It is immutable, and outlives its solver. */
typedef struct stirrup_certificate stirrup_certificate;

typedef struct stirrup_certificate_info {
  size_t size;
  int64_t positive; /* lower bounds, which are the inertia if undecided is 0 */
  int64_t negative;
  int64_t zero;
  int64_t undecided;
  int64_t exact; /* 1 if proven by exact elimination, and 0 if by shifted factorizations */
  int64_t factorizations;
  int64_t stopped_by; /* 0, STIRRUP_MEMORY_LIMIT, STIRRUP_CANCELLED or STIRRUP_DEADLINE_PASSED */
  double singular_value_bound; /* at most the smallest singular value; may be 0 */
} stirrup_certificate_info;

/* Proves what it can of the matrix that was last factored. retries (up to 16) limits further
 * shifts, and exact_work the products of words in exact elimination; a negative value takes the
 * default. A proof that is cut short succeeds, and says so in stopped_by. */
int stirrup_certify(stirrup_solver *solver, int32_t retries, int64_t exact_work,
                    stirrup_certificate **certificate);

/* Fills info. */
int stirrup_certificate_get_info(const stirrup_certificate *certificate,
                                 stirrup_certificate_info *info);

/* Bounds the 2-norm of x - inv(A) b from above, for vectors of n entries. The bound is infinite
 * unless shifted factorizations proved the inertia. */
int stirrup_certificate_error_bound(const stirrup_certificate *certificate, const double *b,
                                    const double *x, double *bound);

/* Frees the handle, or does nothing for NULL. */
int stirrup_certificate_free(stirrup_certificate *certificate);

/* ---- Inertia correction for interior-point methods ----------------------------------------- */

typedef struct stirrup_kkt_shifts {
  size_t size;
  double primal;    /* added to the diagonal of W */
  double dual;      /* subtracted from the diagonal of C */
  int64_t attempts; /* 1 if no shift was needed */
} stirrup_kkt_shifts;

/* Makes a solver for K = [W J'; J C] that shifts the diagonal until the inertia is (primal, dual,
 * 0), after Waechter and Biegler. Besides the functions below, it serves stirrup_solve(),
 * stirrup_solve_refined(), stirrup_get_outcome(), stirrup_get_statistics(), stirrup_certify(),
 * stirrup_cancel(), both quality functions and stirrup_solver_free(), all for the shifted K. */
int stirrup_kkt_create(int64_t primal, int64_t dual, const stirrup_options *options,
                       stirrup_solver **solver);

/* Factors K, which need not store its diagonal, with the shifts that it needs. mu is the barrier
 * parameter, which is positive. Returns the outcome of the last attempt. */
int stirrup_kkt_factor(stirrup_solver *solver, const stirrup_matrix *k, double mu);

/* Does the same for new values, given as for stirrup_refactor(). */
int stirrup_kkt_refactor(stirrup_solver *solver, int64_t entries, const double *value, double mu);

/* Does what stirrup_warm_up() does, and then stirrup_kkt_factor(). */
int stirrup_kkt_warm_up(stirrup_solver *solver, const stirrup_matrix *k, double mu, double seconds);

/* Fills shifts for the last attempt. */
int stirrup_kkt_get_shifts(stirrup_solver *solver, stirrup_kkt_shifts *shifts);

/* ---- LU with updates ----------------------------------------------------------------------- */

/* Holds P R B C Q = L U of a square basis B, whose columns (slots) are replaced one at a time. */
typedef struct stirrup_lu stirrup_lu;

enum {
  STIRRUP_LU_AUTOMATIC = 0,
  STIRRUP_LU_DENSE = 1,
  STIRRUP_LU_MARKOWITZ = 2,
  STIRRUP_LU_GILBERT_PEIERLS = 3
};

enum {
  STIRRUP_LU_SCALING_NONE = 0,
  STIRRUP_LU_SCALING_INFINITY_NORM = 1,
  STIRRUP_LU_SCALING_MATCHING = 2
};

/* Fill it with stirrup_lu_default_options() first. */
typedef struct stirrup_lu_options {
  size_t size;
  int64_t method;  /* one of the first group of STIRRUP_LU_ values */
  int64_t scaling; /* a STIRRUP_LU_SCALING_ value */
  double pivot_threshold;
  double dense_pivot_threshold;
  double singular_tolerance; /* in [0, 1); negative, the default, lets checks decide */
  int64_t max_updates;
  double growth_limit;
  int64_t memory_limit; /* bytes */
  int64_t arithmetic;   /* a STIRRUP_ARITHMETIC_ value */
} stirrup_lu_options;

/* A member that the state leaves undefined, such as the entries of a singular basis, is 0. */
typedef struct stirrup_lu_info {
  size_t size;
  int64_t n;
  int64_t rank;
  int64_t uncertain; /* pivots that rounding cannot tell from zero */
  int64_t updates;   /* since the latest factorization */
  int64_t refactor_pays;
  int64_t factor_entries;
  int64_t method; /* the one that was used */
  int64_t scaling;
  int64_t bytes;
} stirrup_lu_info;

/* Writes the defaults, and sets options->size to size, which is sizeof *options. */
int stirrup_lu_default_options(stirrup_lu_options *options, size_t size);

/* Makes an LU without a basis. options may be NULL. *lu is NULL after a failure. */
int stirrup_lu_create(const stirrup_lu_options *options, stirrup_lu **lu);

/* Frees an LU and its memory, or does nothing for NULL. */
int stirrup_lu_free(stirrup_lu *lu);

/* Factors the basis whose slot k holds column basic[k] of a, for k below a->n. With basic NULL it
 * is the square matrix a. Returns SUCCESS, SINGULAR, OVERFLOW or MEMORY_LIMIT. */
int stirrup_lu_factor(stirrup_lu *lu, const stirrup_matrix *a, const int32_t *basic);

/* Factors the current basis afresh, and returns as stirrup_lu_factor() does. */
int stirrup_lu_refactor(stirrup_lu *lu);

/* Puts a column in a slot by updating the factors. The column has count entries at distinct rows
 * index[k]; with index NULL it is dense, and count is n. Returns SUCCESS, or with nothing changed,
 * SINGULAR or NEEDS_REFACTOR. It reuses the work of the latest ftran of the same column. */
int stirrup_lu_update(stirrup_lu *lu, int32_t slot, int32_t count, const int32_t *index,
                      const double *value);

/* Puts such a column in a slot whatever the outcome, and does stirrup_lu_refactor(). */
int stirrup_lu_replace(stirrup_lu *lu, int32_t slot, int32_t count, const int32_t *index,
                       const double *value);

/* Overwrites count columns of x with the solutions of B x = a. refinement may be NULL. If a column
 * is refused, those before it have been solved. */
int stirrup_lu_ftran(stirrup_lu *lu, int64_t count, double *x, int64_t ldx,
                     stirrup_refinement *refinement);

/* Does the same for B' x = a. */
int stirrup_lu_btran(stirrup_lu *lu, int64_t count, double *x, int64_t ldx,
                     stirrup_refinement *refinement);

/* Overwrites a sparse vector of *count entries with the solution of B x = a, in no particular
 * order. Both arrays have room for n entries. The cost follows the nonzeros and not n. */
int stirrup_lu_ftran_sparse(stirrup_lu *lu, int32_t *count, int32_t *index, double *value);

/* Does the same for B' x = a. */
int stirrup_lu_btran_sparse(stirrup_lu *lu, int32_t *count, int32_t *index, double *value);

/* Fills info, once a basis has been given. */
int stirrup_lu_get_info(stirrup_lu *lu, stirrup_lu_info *info);

/* Writes n - rank entries to each array, ascending: the slots whose columns depend on the others,
 * and the rows without a pivot. */
int stirrup_lu_deficiency(stirrup_lu *lu, int32_t *dependent_slots, int32_t *uncovered_rows);

/* Makes a singular basis usable: each dependent slot gets the unit vector of its uncovered row. */
int stirrup_lu_repair(stirrup_lu *lu);

/* Gives L (upper is 0) with its unit diagonal, or U (upper is 1), as stirrup_lower() does. The
 * info's factor_entries + n is always enough. There must have been no update since factoring. */
int stirrup_lu_triangle(stirrup_lu *lu, int32_t upper, int64_t capacity, int32_t *start,
                        int32_t *row, double *value, int64_t *entries);

/* Writes n entries to each array that is not NULL. Entry (i, j) of L U is entry (row_order[i],
 * column_order[j]) of R B C. There must have been no update since factoring. */
int stirrup_lu_enquire(stirrup_lu *lu, int32_t *row_order, int32_t *column_order, double *row_scale,
                       double *column_scale);

#ifdef __cplusplus
}
#endif

#endif
