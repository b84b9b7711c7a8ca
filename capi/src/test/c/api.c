/* Runs every function of stirrup.h and of the plug-in, rightly and wrongly, in one process. */
#include "check.h"

int main(void) {
  CHECK(strcmp(stirrup_version(), STIRRUP_VERSION) == 0 && *stirrup_message() == 0);
  CHECK(strcmp(stirrup_status_name(STIRRUP_ERROR_BUSY), "ERROR_BUSY") == 0);
  CHECK(strcmp(stirrup_status_name(99), "UNKNOWN") == 0);
  OK(stirrup_start());
  test_input();
  test_solver();
  test_loops();
  test_lu();
  test_misuse();
  test_threads();
  test_entry_points();
  return EXIT_SUCCESS;
}
