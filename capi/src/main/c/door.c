/* Gets a call from any thread to the upcall. */
#include "door.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

/* The JVM keeps about 100 KiB at the end of a stack for itself, and the solver does not recurse. */
enum { LEAST_STACK = 256 << 10, DEPUTY_STACK = 8 << 20 };

typedef struct caller {
  /* A call may run on this thread while its frame lies between these. Both start as 0. */
  uintptr_t lowest, highest;
  bool attached;
  long checked_at; /* the coarse clock when the signal handlers were last looked at */
  char message[MESSAGE_BYTES];
} caller;

static _Thread_local caller this_caller;
static _Atomic(upcall) entrance;
static atomic_bool forked;
static pthread_once_t prepared = PTHREAD_ONCE_INIT;
static pthread_key_t detacher;
static bool has_detacher;

const char *stirrup_version(void) { return STIRRUP_VERSION; }

const char *stirrup_message(void) { return this_caller.message; }

const char *stirrup_status_name(int status) {
#define NAME(name)                                                                                 \
  case STIRRUP_##name:                                                                             \
    return #name
  switch (status) {
    NAME(SUCCESS);
    NAME(SINGULAR);
    NAME(WRONG_INERTIA);
    NAME(ZERO_PIVOT);
    NAME(NOT_POSITIVE_DEFINITE);
    NAME(NOT_QUASI_DEFINITE);
    NAME(OVERFLOW);
    NAME(MEMORY_LIMIT);
    NAME(RESERVE_EXCEEDED);
    NAME(CANCELLED);
    NAME(DEADLINE_PASSED);
    NAME(NEEDS_REFACTOR);
    NAME(ERROR_ARGUMENT);
    NAME(ERROR_STATE);
    NAME(ERROR_HANDLE);
    NAME(ERROR_BUSY);
    NAME(ERROR_MEMORY);
    NAME(ERROR_RUNTIME);
    NAME(ERROR_FORKED);
    NAME(ERROR_INTERNAL);
  default:
    return "UNKNOWN";
  }
}

int door_fail(int status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(this_caller.message, MESSAGE_BYTES, format, arguments);
  va_end(arguments);
  return status;
}

/* A child has none of the JVM's threads, and its locks may be held for ever. */
static void mark_child(void) {
  forked = true;
  entrance = NULL;
}

static void detach(void *unused) {
  (void)unused;
  this_caller.attached = false;
  if (!forked) jvm_detach();
}

static void prepare(void) {
  pthread_atfork(NULL, NULL, mark_child);
  has_detacher = pthread_key_create(&detacher, detach) == 0;
}

int stirrup_start(void) {
  pthread_once(&prepared, prepare);
  if (forked) {
    return door_fail(STIRRUP_ERROR_FORKED,
                     "Stirrup cannot run in a child of fork() once the parent has used it; "
                     "fork before the first call, or start the child with exec or spawn");
  }
  const char *cause = "";
  upcall opened = jvm_open(&cause);
  if (opened == NULL) return door_fail(STIRRUP_ERROR_RUNTIME, "%s", cause);
  signals_restore();
  entrance = opened;
  return STIRRUP_SUCCESS;
}

static void measure_stack(caller *self) {
  pthread_attr_t attributes;
  void *bottom = NULL;
  size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &bottom, &size);
    pthread_attr_destroy(&attributes);
  }
  self->highest = (uintptr_t)bottom + size;
  self->lowest =
      self->highest - (size < jvm_stack_limit() ? size : jvm_stack_limit()) + LEAST_STACK;
}

/* Returns whether the JVM can run on the present stack: not on a small one or a coroutine's. */
static bool has_room(caller *self) {
  uintptr_t here = (uintptr_t)__builtin_frame_address(0);
  if (self->lowest == 0) measure_stack(self);
  return here > self->lowest && here < self->highest;
}

/* Attaches before the upcall would, because that ends the process if it fails. */
static bool attach(caller *self) {
  bool newly = false;
  if (!has_detacher || !jvm_attach(&newly)) return false;
  if (newly) pthread_setspecific(detacher, self);
  self->attached = true;
  return true;
}

typedef struct errand {
  frame *call;
  int status;
} errand;

static void *run_errand(void *argument) {
  errand *job = argument;
  if (attach(&this_caller)) job->status = entrance(job->call);
  return NULL;
}

/* Serves a call on a new thread, and waits for it. */
static int delegate(frame *call) {
  errand job = {call, STIRRUP_ERROR_RUNTIME};
  pthread_t thread;
  if (door_start_thread(&thread, run_errand, &job)) pthread_join(thread, NULL);
  if (job.status != STIRRUP_ERROR_RUNTIME) return job.status;
  return door_fail(STIRRUP_ERROR_RUNTIME, "no thread could be started to serve the call");
}

bool door_start_thread(pthread_t *thread, void *(*body)(void *), void *argument) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  pthread_attr_setstacksize(&attributes, DEPUTY_STACK);
  bool started = pthread_create(thread, &attributes, body, argument) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}

static int enter(caller *self, frame *call) {
  call->message = self->message;
  return has_room(self) && (self->attached || attach(self)) ? entrance(call) : delegate(call);
}

/* Looking at the handlers takes system calls, so a loop does it once in a tick of the clock. */
static void watch_signals(caller *self) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  if (now.tv_nsec != self->checked_at) {
    self->checked_at = now.tv_nsec;
    signals_restore();
  }
}

int door_forward(const char *name, atomic_int *number, frame *call) {
  caller *self = &this_caller;
  if (entrance == NULL) {
    int status = stirrup_start();
    if (status != STIRRUP_SUCCESS) return status;
  }
  watch_signals(self);
  call->function = *number;
  if (call->function == 0) {
    int linked = enter(self, &(frame){.arguments = {POINTER(name)}});
    if (linked < 0) return linked;
    *number = linked;
    call->function = linked;
  }
  return enter(self, call);
}
