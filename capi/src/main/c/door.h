/* What the files of libstirrup.so share. */
#ifndef STIRRUP_DOOR_H
#define STIRRUP_DOOR_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>

#include "stirrup.h"

/* The classes Door and Call have the same numbers. */
enum { MESSAGE_BYTES = 1024, MOST_ARGUMENTS = 12 };

/* One call, as the class Call reads it. */
typedef struct frame {
  int64_t function;
  char *message;
  int64_t arguments[MOST_ARGUMENTS];
} frame;

typedef int (*upcall)(frame *);

/* ---- door.c ---- */

/* Sets this thread's message, and returns the status. */
int door_fail(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Serves a call. *number is 0 until the named function has been linked. */
int door_forward(const char *name, atomic_int *number, frame *call);

/* Starts a thread with an ample stack, or returns false. */
bool door_start_thread(pthread_t *thread, void *(*body)(void *), void *argument);

#define POINTER(pointer) ((int64_t)(intptr_t)(pointer))

static inline int64_t door_bits(double value) {
  int64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

/* The body of a function of stirrup.h: passes these arguments to Java, and returns its result. */
#define FORWARD(...)                                                                               \
  static atomic_int number;                                                                        \
  return door_forward(__func__, &number, &(frame){.arguments = {__VA_ARGS__}})

/* Refuses NULL as the place for a new handle, and otherwise leaves NULL there until it is made. */
#define CLEAR(place)                                                                               \
  if (place == NULL) return door_fail(STIRRUP_ERROR_ARGUMENT, "%s is NULL", #place);               \
  *place = NULL

/* ---- jvm.c ---- */

/* Starts or joins the JVM, once, and returns the upcall. After a failure it returns NULL, and
 * *cause says why. Any thread may call it, with a stack of any size. */
upcall jvm_open(const char **cause);

/* Attaches this thread as a daemon. Sets *newly if it was not attached before. */
bool jvm_attach(bool *newly);
void jvm_detach(void);

/* The most bytes of the main thread's stack that the JVM is told of. */
size_t jvm_stack_limit(void);

/* ---- flags.c ---- */

enum { MOST_FLAGS = 128 };

typedef struct flags {
  int count;
  char *items[MOST_FLAGS];
  bool incomplete; /* some did not fit */
} flags;

/* Collects the flags for a JVM, given the folder lib/stirrup and whether the JVM is the bundle's.
 * They are never freed, since the JVM may keep them. */
void flags_collect(flags *list, const char *home, bool bundled);

/* ---- signals.c ---- */

/* Call the first before starting a JVM from this library, and the second afterwards. */
void signals_before_start(void *libjvm);
void signals_after_start(void);

/* Puts the JVM's share of the fault signals back in front of handlers that the host has installed
 * since. It does nothing for a JVM that the host started. */
void signals_restore(void);

#endif
