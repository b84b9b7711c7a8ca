/* The plug-in's entry points, as a host other than Ipopt may call them. */
#include "../../ipopt/entry_points.h"

#include "../../ipopt/session.h"
#include "check.h"

static const double singular_value[] = {4, 1, 0, 3, 0};

static void ma97_factors_and_solves(void) {
  ma97_control control;
  ma97_info info;
  ma97_default_control_d(&control);
  control.error_unit = -1;
  control.scaling = 1;
  void *akeep = &info, *fkeep = NULL;
  double x[] = {9, 10, 3}, scale[3] = {0};
  int order[3] = {0};
  ma97_finalise_d(&fkeep, &fkeep);
  ma97_factor_d(4, NULL, NULL, small_value, &akeep, &fkeep, &control, &info, NULL);
  CHECK(info.flag == -1);
  ma97_analyse_d(1, 3, small_start, small_row, small_value, &akeep, &control, &info, order);
  CHECK(info.flag == 0 && (1 << order[0] | 1 << order[1] | 1 << order[2]) == 7);
  void *first = akeep;
  ma97_analyse_d(1, 3, small_start, small_row, small_value, &akeep, &control, &info, NULL);
  CHECK(akeep == first);
  ma97_factor_solve_d(4, NULL, NULL, small_value, 1, x, 3, &akeep, &fkeep, &control, &info, scale);
  CHECK(info.flag == 0 && info.negative == 1 && info.rank == 3 && info.entries >= 6);
  CHECK(scale[0] > 0 && scale[2] > 0);
  check_counting(x, 3);
  memcpy(x, small_b, sizeof x);
  for (int job = 1; job <= 3; job++) ma97_solve_d(job, 1, x, 3, &akeep, &fkeep, &control, &info);
  check_counting(x, 3);
  ma97_solve_d(5, 1, x, 3, &akeep, &fkeep, &control, &info);
  CHECK(info.flag == -13);

  ma97_factor_d(3, NULL, NULL, small_value, &akeep, &fkeep, &control, &info, NULL);
  CHECK(info.flag == -8);
  for (int going_on = 0; going_on < 2; going_on++) {
    control.continue_if_singular = going_on;
    ma97_factor_d(4, NULL, NULL, singular_value, &akeep, &fkeep, &control, &info, NULL);
    CHECK(info.flag == (going_on ? 7 : -7) && info.rank == 2);
  }
  ma97_factor_d(4, NULL, NULL, (const double[]){NAN, 1, 1, 1, 1}, &akeep, &fkeep, &control, &info,
                NULL);
  CHECK(info.flag == -3);
  ma97_solve_d(0, 1, x, 3, &akeep, &fkeep, &control, &info);
  CHECK(info.flag == -1);
  ma97_finalise_d(&akeep, &fkeep);
  CHECK(akeep == NULL && fkeep == NULL);
}

static void the_threshold_is_honoured(void) {
  ma97_control control;
  ma97_info info;
  ma97_default_control_d(&control);
  void *akeep = NULL, *fkeep = NULL;
  ma97_analyse_d(0, 3, small_start, small_row, NULL, &akeep, &control, &info, NULL);
  const double asked[] = {1e-8, 1e-6, 1e-4, 1e-9, 0, 0.1, 0.9};
  const double used[] = {1e-8, 1e-6, pow(1e-6, 0.75 * 0.75), 1e-9, 0, 0.1, 0.5};
  for (size_t k = 0; k < sizeof asked / sizeof *asked; k++) {
    control.threshold = asked[k];
    ma97_factor_d(4, small_start, small_row, small_value, &akeep, &fkeep, &control, &info, NULL);
    SIZED(stirrup_statistics, figures);
    OK(stirrup_get_statistics(((session *)fkeep)->solver, &figures));
    CHECK(fabs(figures.pivot_threshold - used[k]) <= 1e-12 * used[k]);
  }
  ma97_finalise_d(&akeep, &fkeep);
}

/* The small matrix again, with (2, 1) split between the triangles. */
static const int three = 3, one = 1, six = 6, room = 100;
static const int rows[] = {1, 2, 1, 3, 2, 2}, columns[] = {1, 1, 2, 1, 2, 3};
static const double split_value[] = {4, 0.25, 0.75, 1, 3, 1};

typedef struct ma57_arrays {
  int keep[100], ifact[100];
  double fact[100];
} ma57_arrays;

/* More problems are open than the cache holds, and each one's arrays are moved. */
static void ma57_survives_its_host(void) {
  enum { PROBLEMS = 20 };
  static ma57_arrays problems[PROBLEMS];
  int icntl[20], info[40];
  double cntl[5], rinfo[20];
  ma57id_(cntl, icntl);
  for (int k = 0; k < PROBLEMS; k++) {
    ma57_arrays own = {0};
    double a[6];
    for (int p = 0; p < 6; p++) a[p] = split_value[p] * (k + 1);
    ma57ad_(&three, &six, rows, columns, &room, own.keep, NULL, icntl, info, rinfo);
    CHECK(info[0] == 0 && info[8] >= 6 && info[9] <= room);
    ma57bd_(&three, &six, a, own.fact, &room, own.ifact, &one, &room, own.keep, NULL, icntl, cntl,
            info, rinfo);
    CHECK(info[0] == -4 && info[1] == 1 && info[17] > 1);
    ma57bd_(&three, &six, a, own.fact, &room, own.ifact, &room, &room, own.keep, NULL, icntl, cntl,
            info, rinfo);
    CHECK(info[0] == 0 && info[23] == 1 && info[24] == 3);
    ma57ed_(&three, &(int){0}, own.keep, own.fact, &room, problems[k].fact, &room, NULL, &room,
            NULL, &room, info);
    ma57ed_(&three, &one, own.keep, NULL, &room, NULL, &room, own.ifact, &room, problems[k].ifact,
            &room, info);
    /* Another factorization on the same analysis must not reach the copy. */
    a[3] = a[5] = 0;
    ma57bd_(&three, &six, a, own.fact, &room, own.ifact, &room, &room, own.keep, NULL, icntl, cntl,
            info, rinfo);
    CHECK(info[0] == 4 && info[24] == 2);
  }
  for (int k = PROBLEMS - 1; k >= 0; k--) {
    double x[] = {9 * (k + 1), 10 * (k + 1), 3 * (k + 1)};
    ma57cd_(&one, &three, problems[k].fact, &room, problems[k].ifact, &room, &one, x, &three, NULL,
            &room, NULL, icntl, info);
    CHECK(info[0] == 0);
    check_counting(x, 3);
  }
  double refined[3], residual[] = {1, 1, 1};
  ma57dd_(&(int){0}, &three, &six, split_value, rows, columns, problems[0].fact, &room,
          problems[0].ifact, &room, small_b, refined, residual, NULL, NULL, icntl, cntl, info,
          rinfo);
  check_counting(refined, 3);
  for (int i = 0; i < 3; i++) NEAR(residual[i], 0);
  ma57cd_(&one, &three, rinfo, &room, problems[0].keep, &room, &one, rinfo, &three, NULL, &room,
          NULL, icntl, info);
  CHECK(info[0] == -1);
}

static void ma27_factors_and_solves(void) {
  int icntl[30], info[20], iw[100], ikeep[9], steps, front;
  double cntl[5], operations, x[] = {9, 10, 3};
  ma27id_(icntl, cntl);
  icntl[0] = 0;
  ma27ad_(&three, &six, rows, columns, iw, &room, ikeep, NULL, &steps, &(int){0}, icntl, cntl, info,
          &operations);
  CHECK(info[0] == 0 && info[4] >= 6 && info[5] <= room);
  ma27bd_(&three, &six, rows, columns, split_value, &six, iw, &one, ikeep, &steps, &front, NULL,
          icntl, cntl, info);
  CHECK(info[0] == -3 && info[1] > 1);
  ma27bd_(&three, &six, rows, columns, (const double[]){4, 1, 0, 0, 3, 0}, &six, iw, &room, ikeep,
          &steps, &front, NULL, icntl, cntl, info);
  CHECK(info[0] == 3 && info[1] == 2);
  ma27bd_(&three, &six, rows, columns, split_value, &six, iw, &room, ikeep, &steps, &front, NULL,
          icntl, cntl, info);
  CHECK(info[0] == 0 && info[14] == 1);
  ma27cd_(&three, split_value, &six, iw, &room, NULL, &front, x, NULL, &steps, icntl, info);
  check_counting(x, 3);
  x[0] = INFINITY;
  ma27cd_(&three, split_value, &six, iw, &room, NULL, &front, x, NULL, &steps, icntl, info);
  CHECK(info[0] < 0 && isnan(x[2]));
}

void test_entry_points(void) {
  ma97_factors_and_solves();
  the_threshold_is_honoured();
  ma57_survives_its_host();
  ma27_factors_and_solves();
}
