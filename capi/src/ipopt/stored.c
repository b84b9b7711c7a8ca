#include "stored.h"

#include <pthread.h>
#include <string.h>

/* The idle solvers that are kept. More would save a host with many open problems from factoring
 * again, and leave more memory behind. Two always stay: Ipopt's own, and its restoration phase's.
 */
enum { MOST_IDLE = 16, ALWAYS_KEPT = 2, MOST_IDLE_BYTES = 256 << 20 };

typedef struct entry {
  session factors;
  uint64_t values;
  int64_t bytes;
} entry;

/* The latest is first. A solver that is at work is not in it. */
static entry idle[MOST_IDLE + 1];
static int idle_count;
static pthread_mutex_t idle_lock = PTHREAD_MUTEX_INITIALIZER;

static entry take(uint64_t pattern) {
  entry found = {0};
  pthread_mutex_lock(&idle_lock);
  for (int k = 0; k < idle_count; k++) {
    if (idle[k].factors.pattern == pattern) {
      found = idle[k];
      memmove(&idle[k], &idle[k + 1], (size_t)(--idle_count - k) * sizeof *idle);
      break;
    }
  }
  pthread_mutex_unlock(&idle_lock);
  return found;
}

static void put_back(entry *used) {
  if (used->factors.pattern == 0) {
    session_close(&used->factors);
    return;
  }
  pthread_mutex_lock(&idle_lock);
  memmove(&idle[1], &idle[0], (size_t)idle_count++ * sizeof *idle);
  idle[0] = *used;
  int kept = 0;
  for (int64_t bytes = 0; kept < idle_count && kept < MOST_IDLE; kept++) {
    bytes += kept < ALWAYS_KEPT ? 0 : idle[kept].bytes;
    if (bytes > MOST_IDLE_BYTES) break;
  }
  while (idle_count > kept) session_close(&idle[--idle_count].factors);
  pthread_mutex_unlock(&idle_lock);
}

int stored_outside(int n, int entries, const int *row, const int *column) {
  int outside = 0;
  for (int k = 0; k < entries; k++) {
    outside += row[k] < 1 || row[k] > n || column[k] < 1 || column[k] > n;
  }
  return outside;
}

void stored_write(int *array, uint64_t pattern, int n, int entries, const int *row,
                  const int *column) {
  memcpy(array, &(stored_header){.pattern = pattern, .n = n, .entries = entries},
         sizeof(stored_header));
  int *rows = array + STORED_HEADER_INTS, *columns = rows + entries;
  for (int k = 0; k < entries; k++) {
    rows[k] = row[k] > column[k] ? row[k] : column[k];
    columns[k] = row[k] > column[k] ? column[k] : row[k];
  }
}

bool stored_read(const int *array, int length, int n, stored_header *header) {
  if (length < STORED_HEADER_INTS) return false;
  memcpy(header, array, sizeof *header);
  return header->pattern != 0 && header->n == n && header->entries >= 0 &&
         stored_length(header->entries) <= length;
}

static int factor(entry *cached, const stored_header *header, const int *array,
                  const double *value) {
  const int *rows = array + STORED_HEADER_INTS;
  stirrup_matrix a = {.size = sizeof a,
                      .n = header->n,
                      .entries = header->entries,
                      .base = 1,
                      .lenient = 1,
                      .row = rows,
                      .column = rows + header->entries,
                      .value = value};
  int status = session_factor(&cached->factors, &a, header->pattern, header->threshold);
  cached->values = header->values;
  stirrup_statistics figures = {.size = sizeof figures};
  if (cached->bytes == 0 && cached->factors.pattern != 0 &&
      stirrup_get_statistics(cached->factors.solver, &figures) == STIRRUP_SUCCESS) {
    cached->bytes = figures.peak_bytes;
  }
  return status;
}

int stored_factor(int *array, const double *value, double threshold, int *negative, int *rank) {
  stored_header header;
  memcpy(&header, array, sizeof header);
  header.values = session_serial();
  header.threshold = threshold;
  memcpy(array, &header, sizeof header);
  entry cached = take(header.pattern);
  int status = factor(&cached, &header, array, value);
  *negative = (int)cached.factors.negative;
  *rank = (int)(cached.factors.n - cached.factors.zero);
  put_back(&cached);
  return status;
}

int stored_solve(const int *array, const double *value, int part, int count, double *x, int ldx) {
  stored_header header;
  memcpy(&header, array, sizeof header);
  entry cached = take(header.pattern);
  /* If that fails, so does the solve. */
  if (cached.values != header.values) factor(&cached, &header, array, value);
  int status = session_solve(&cached.factors, part, header.n, count, x, ldx);
  put_back(&cached);
  return status;
}
