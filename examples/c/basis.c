/* Makes one step of the simplex method: solves with a basis, and replaces one of its columns. */
#include <stdio.h>
#include <stdlib.h>

#include <stirrup.h>

int main(void) {
  /* Two slacks, and then the column (2, 1). */
  const int32_t start[] = {0, 1, 2, 4};
  const int32_t row[] = {0, 1, 0, 1};
  const double value[] = {1, 1, 2, 1};
  const int32_t basic[] = {0, 1};
  stirrup_matrix a = {
      .size = sizeof a, .n = 2, .columns = 3, .start = start, .row = row, .value = value};

  stirrup_lu *lu;
  int status = stirrup_lu_create(NULL, &lu);
  if (status == STIRRUP_SUCCESS) status = stirrup_lu_factor(lu, &a, basic);

  /* Column 2 enters in slot 0. */
  if (status == STIRRUP_SUCCESS) status = stirrup_lu_update(lu, 0, 2, row + 2, value + 2);
  if (status == STIRRUP_NEEDS_REFACTOR) status = stirrup_lu_replace(lu, 0, 2, row + 2, value + 2);

  double x[] = {6, 5};
  if (status == STIRRUP_SUCCESS) status = stirrup_lu_ftran(lu, 1, x, 2, NULL);
  if (status == STIRRUP_SUCCESS) {
    printf("x: %g %g\n", x[0], x[1]);
  } else {
    fprintf(stderr, "%s %s\n", stirrup_status_name(status), stirrup_message());
  }
  stirrup_lu_free(lu);
  return status == STIRRUP_SUCCESS ? EXIT_SUCCESS : EXIT_FAILURE;
}
