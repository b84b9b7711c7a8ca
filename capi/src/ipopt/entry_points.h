/*
 * The calling conventions by which Ipopt and other optimizers load a linear solver. They are those
 * of HSL's MA97, MA57, MA27 and MC19; the code behind them is Stirrup's, and none of it is HSL's.
 */
#ifndef STIRRUP_ENTRY_POINTS_H
#define STIRRUP_ENTRY_POINTS_H

#include <stddef.h>

/* Members that Stirrup neither reads nor writes are left unnamed. */
typedef struct ma97_control {
  int base; /* not 0 if indices count from 1 */
  int continue_if_singular;
  int unused_1;
  double unused_2;
  int ordering;
  int print_level;
  int scaling;
  double unused_3;
  double threshold;
  int unused_4;
  int error_unit;
  long unused_5[19];
} ma97_control;

typedef struct ma97_info {
  int flag;
  int unused_1[3];
  int rank;
  int unused_2[2];
  int tree_depth;
  int largest_front;
  int delayed;
  long entries;
  long flops;
  int negative;
  int supernodes;
  int two_by_two;
  int ordering;
  long unused_3[13];
} ma97_info;

_Static_assert(sizeof(ma97_control) == 216 && offsetof(ma97_control, threshold) == 48, "layout");
_Static_assert(sizeof(ma97_info) == 176 && offsetof(ma97_info, negative) == 56, "layout");

void ma97_default_control_d(ma97_control *control);
void ma97_analyse_d(int check, int n, const int *start, const int *row, const double *value,
                    void **akeep, const ma97_control *control, ma97_info *info, int *order);
void ma97_factor_d(int type, const int *start, const int *row, const double *value, void **akeep,
                   void **fkeep, const ma97_control *control, ma97_info *info, double *scale);
void ma97_factor_solve_d(int type, const int *start, const int *row, const double *value, int count,
                         double *x, int ldx, void **akeep, void **fkeep,
                         const ma97_control *control, ma97_info *info, double *scale);
void ma97_solve_d(int job, int count, double *x, int ldx, void **akeep, void **fkeep,
                  const ma97_control *control, ma97_info *info);
void ma97_free_akeep_d(void **akeep);
void ma97_free_fkeep_d(void **fkeep);
void ma97_finalise_d(void **akeep, void **fkeep);

void ma57id_(double *cntl, int *icntl);
void ma57ad_(const int *n, const int *ne, const int *irn, const int *jcn, const int *lkeep,
             int *keep, int *iwork, const int *icntl, int *info, double *rinfo);
void ma57bd_(const int *n, const int *ne, const double *a, double *fact, const int *lfact,
             int *ifact, const int *lifact, const int *lkeep, const int *keep, int *iwork,
             const int *icntl, const double *cntl, int *info, double *rinfo);
void ma57cd_(const int *job, const int *n, const double *fact, const int *lfact, const int *ifact,
             const int *lifact, const int *nrhs, double *rhs, const int *lrhs, double *work,
             const int *lwork, int *iwork, const int *icntl, int *info);
void ma57dd_(const int *job, const int *n, const int *ne, const double *a, const int *irn,
             const int *jcn, const double *fact, const int *lfact, const int *ifact,
             const int *lifact, const double *rhs, double *x, double *resid, double *work,
             int *iwork, const int *icntl, const double *cntl, int *info, double *rinfo);
void ma57ed_(const int *n, const int *ic, int *keep, const double *fact, const int *lfact,
             double *newfac, const int *lnew, const int *ifact, const int *lifact, int *newifc,
             const int *linew, int *info);

void ma27id_(int *icntl, double *cntl);
void ma27ad_(const int *n, const int *nz, const int *irn, const int *icn, int *iw, const int *liw,
             int *ikeep, int *iw1, int *nsteps, const int *iflag, const int *icntl,
             const double *cntl, int *info, double *ops);
void ma27bd_(const int *n, const int *nz, const int *irn, const int *icn, const double *a,
             const int *la, int *iw, const int *liw, const int *ikeep, const int *nsteps,
             int *maxfrt, int *iw1, const int *icntl, const double *cntl, int *info);
void ma27cd_(const int *n, const double *a, const int *la, const int *iw, const int *liw, double *w,
             const int *maxfrt, double *rhs, int *iw1, const int *nsteps, const int *icntl,
             int *info);

void mc19ad_(const int *n, const int *nz, const double *a, const int *irn, const int *icn, float *r,
             float *c, float *w);

#endif
