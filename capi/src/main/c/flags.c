/* The flags of a JVM that this library starts. Those that never vary are in jvm.options. */
#include "door.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

/* The most that -Xss takes, and the least that leaves the JVM's own threads their usual room. */
enum { MOST_STACK = 1 << 30, LEAST_STACK = 1 << 20 };

size_t jvm_stack_limit(void) {
  struct rlimit limit;
  if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur > MOST_STACK) return MOST_STACK;
  return limit.rlim_cur < LEAST_STACK ? LEAST_STACK : limit.rlim_cur;
}

__attribute__((format(printf, 2, 3))) static void add(flags *list, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (list->count < MOST_FLAGS && vasprintf(&list->items[list->count], format, arguments) >= 0) {
    list->count++;
  } else {
    list->incomplete = true;
  }
  va_end(arguments);
}

/* Returns whether a variable from which the JVM gets flags holds the text. */
static bool mentioned(const char *text) {
  const char *variables[] = {"STIRRUP_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"};
  for (size_t k = 0; k < sizeof variables / sizeof *variables; k++) {
    const char *value = getenv(variables[k]);
    if (value != NULL && strstr(value, text) != NULL) return true;
  }
  return false;
}

static bool collector_is_chosen(void) {
  return mentioned("+UseG1GC") || mentioned("+UseParallelGC") || mentioned("+UseZGC") ||
         mentioned("+UseShenandoahGC") || mentioned("+UseEpsilonGC");
}

static bool archive_is_chosen(void) {
  return mentioned("AOTCache") || mentioned("AOTMode") || mentioned("-Xshare") ||
         mentioned("SharedArchive");
}

void flags_collect(flags *list, const char *home, bool bundled) {
  /* No handlers for Ctrl-C and its kin, and none over those that signals.c installs. */
  add(list, "-Xrs");
  add(list, "-XX:+AllowUserSignalHandlers");
  /* The JVM puts a guard page this far down the main thread's stack, which is the host's. */
  add(list, "-Xss%zuk", jvm_stack_limit() >> 10);
  add(list, "-XX:VMOptionsFile=%s/jvm.options", home);
  if (!collector_is_chosen()) add(list, "-XX:+UseSerialGC");
  if (!bundled) {
    /* The bundle's runtime has the like of these built in. */
    add(list, "--add-modules=jdk.incubator.vector");
    add(list, "--enable-native-access=ALL-UNNAMED");
  } else if (!archive_is_chosen()) {
    add(list, "-XX:AOTCache=%s/stirrup.aot", home);
  }
  const char *blanks = " \t\n";
  const char *given = getenv("STIRRUP_JAVA_OPTS");
  for (const char *word = given == NULL ? "" : given; *(word += strspn(word, blanks)) != 0;) {
    int length = (int)strcspn(word, blanks);
    add(list, "%.*s", length, word);
    word += length;
  }
}
