/*
 * Shares the fault signals between the JVM and the host.
 *
 * Compiled Java stops for the collector by touching a protected page, so the JVM must see every
 * SIGSEGV first. One handler here offers each fault to it, and passes the others to the host's
 * handler. A host that has none dies of its own faults just as it would without the library.
 */
#include "door.h"

#include <dlfcn.h>
#include <signal.h>

enum { FAULTS = 4, BORROWED = 3 };

static const int faults[FAULTS] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};

/* The JVM takes these too as it starts, and nothing that the library runs needs them. */
static const int borrowed[BORROWED] = {SIGPIPE, SIGXFSZ, SIGUSR2};
static struct sigaction lent[BORROWED];

/* The host's handlers from before the JVM, and its latest ones. */
static struct sigaction first[FAULTS], latest[FAULTS];

/* Marks a signal that has been passed on. The kernel leaves si_errno 0. */
enum { PASSED_ON = 0x57177 };

static int (*offer_to_jvm)(int signal, siginfo_t *info, void *context, int abort_if_unknown);
static atomic_bool installed;
static pthread_mutex_t restoring = PTHREAD_MUTEX_INITIALIZER;

static void pass_on(const struct sigaction *host, int signal, siginfo_t *info, void *context) {
  if (host->sa_handler == SIG_IGN && info->si_code <= 0) return;
  if (host->sa_handler == SIG_DFL || host->sa_handler == SIG_IGN) {
    sigaction(signal, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    /* A fault happens again on return. A signal that was sent must be sent again. */
    if (info->si_code <= 0) raise(signal);
    return;
  }
  /* The mask is the one that the kernel would have set, and the return from here undoes it. */
  sigset_t mask = ((ucontext_t *)context)->uc_sigmask;
  sigorset(&mask, &mask, &host->sa_mask);
  if (!(host->sa_flags & SA_NODEFER)) sigaddset(&mask, signal);
  pthread_sigmask(SIG_SETMASK, &mask, NULL);
  if (host->sa_flags & SA_SIGINFO) {
    host->sa_sigaction(signal, info, context);
  } else {
    host->sa_handler(signal);
  }
}

static void on_fault(int signal, siginfo_t *info, void *context) {
  if (info->si_code > 0 && offer_to_jvm(signal, info, context, 0)) return;
  int k = 0;
  while (k < FAULTS - 1 && faults[k] != signal) k++;
  /* A later handler takes this one for its predecessor, and may call it or raise the signal. */
  bool handed_back = info->si_errno == PASSED_ON || info->si_code == SI_TKILL;
  struct sigaction *host = handed_back ? &first[k] : &latest[k];
  struct sigaction chosen = *host;
  if ((unsigned)chosen.sa_flags & SA_RESETHAND) host->sa_handler = SIG_DFL;
  info->si_errno = PASSED_ON;
  pass_on(&chosen, signal, info, context);
}

static void take_front(int k) {
  struct sigaction present;
  if (sigaction(faults[k], NULL, &present) != 0 || present.sa_sigaction == on_fault) return;
  latest[k] = present;
  /* A host that removes its first handler must not get it back. */
  if (!installed || present.sa_handler == SIG_DFL) first[k] = present;
  struct sigaction ours = {.sa_sigaction = on_fault,
                           .sa_flags = SA_SIGINFO | SA_RESTART | (present.sa_flags & SA_ONSTACK)};
  sigfillset(&ours.sa_mask);
  for (int other = 0; other < FAULTS; other++) sigdelset(&ours.sa_mask, faults[other]);
  sigaction(faults[k], &ours, NULL);
}

void signals_before_start(void *libjvm) {
  *(void **)&offer_to_jvm = dlsym(libjvm, "JVM_handle_linux_signal");
  if (offer_to_jvm == NULL) return;
  for (int k = 0; k < BORROWED; k++) sigaction(borrowed[k], NULL, &lent[k]);
  for (int k = 0; k < FAULTS; k++) take_front(k);
  installed = true;
}

void signals_after_start(void) {
  if (!installed) return;
  for (int k = 0; k < BORROWED; k++) sigaction(borrowed[k], &lent[k], NULL);
}

void signals_restore(void) {
  if (!installed) return;
  pthread_mutex_lock(&restoring);
  for (int k = 0; k < FAULTS; k++) take_front(k);
  pthread_mutex_unlock(&restoring);
}
