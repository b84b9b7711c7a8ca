/* Plays one kind of host, which its argument names. Each needs a process of its own. */
#include <fenv.h>
#include <locale.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

#include "../test/c/check.h"

static volatile sig_atomic_t caught;
static sigjmp_buf recovery;

static void solve(void) {
  stirrup_solver *solver = factored(small(), NULL);
  check_solves_small(solver);
  OK(stirrup_solver_free(solver));
}

/* Enough for the collector to stop compiled code, which it does through SIGSEGV. */
static void work_hard(void) {
  stirrup_options options = defaults();
  options.threads = 4;
  options.min_parallel_flops = 0;
  for (int k = 0; k < 6; k++) OK(stirrup_solver_free(factored(grid(), &options)));
}

static void fault(void) {
  *(volatile char *)mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) = 1;
}

static void note(int signal) { caught = signal; }

static void recover(int signal) { siglongjmp(recovery, signal); }

static void handle(int signal, void (*handler)(int)) {
  CHECK(sigaction(signal, &(struct sigaction){.sa_handler = handler}, NULL) == 0);
}

static void check_own_fault_is_caught(void) {
  if (sigsetjmp(recovery, 1) == 0) {
    fault();
    CHECK(false);
  }
}

static void handlers(void) {
  const int kept[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGPIPE, SIGXFSZ};
  for (size_t k = 0; k < sizeof kept / sizeof *kept; k++) handle(kept[k], note);
  handle(SIGSEGV, recover);
  work_hard();
  for (size_t k = 0; k < sizeof kept / sizeof *kept; k++) {
    kill(getpid(), kept[k]);
    CHECK(caught == kept[k]);
  }
  check_own_fault_is_caught();
  check_own_fault_is_caught();
}

/* The handler would return into the same fault for ever, had it got one of the JVM's. */
static void late_handler(void) {
  solve();
  handle(SIGSEGV, recover);
  usleep(20000);
  work_hard();
  check_own_fault_is_caught();
  handle(SIGSEGV, SIG_DFL);
  OK(stirrup_start());
  work_hard();
}

static struct sigaction previous;

/* As Python's faulthandler does. */
static void report_and_raise(int signal) {
  CHECK(write(STDOUT_FILENO, "reported", 8) == 8);
  sigaction(signal, &previous, NULL);
  raise(signal);
}

static void late_reporter(void) {
  solve();
  sigaction(SIGSEGV, &(struct sigaction){.sa_handler = report_and_raise}, &previous);
  OK(stirrup_start());
  fault();
}

static void crash(void) {
  solve();
  fault();
}

static void interrupted(void) {
  handle(SIGINT, SIG_DFL);
  solve();
  kill(getpid(), SIGINT);
  pause();
}

static void check_child(void (*body)(void)) {
  pid_t child = fork();
  if (child == 0) {
    body();
    exit(EXIT_SUCCESS);
  }
  int status;
  CHECK(waitpid(child, &status, 0) == child && status == 0);
}

static void refuse_in_child(void) {
  stirrup_solver *solver;
  REFUSED(stirrup_solver_create(NULL, NULL, &solver), FORKED, "fork");
  REFUSED(stirrup_start(), FORKED, "fork");
}

static void forks(void) {
  check_child(solve);
  solve();
  check_child(refuse_in_child);
  solve();
}

static void exit_while_working(void) {
  stirrup_options options = defaults();
  options.min_parallel_flops = 0;
  options.threads = 4;
  factored(grid(), &options);
}

static void process_state(void) {
  struct rlimit before, after;
  getrlimit(RLIMIT_NOFILE, &before);
  before.rlim_cur = 100;
  setrlimit(RLIMIT_NOFILE, &before);
  fesetround(FE_UPWARD);
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
  work_hard();
  getrlimit(RLIMIT_NOFILE, &after);
  CHECK(after.rlim_cur == 100 && fegetround() == FE_UPWARD);
  CHECK(strcmp(setlocale(LC_ALL, NULL), "C") == 0);
}

/* A Fortran program keeps large arrays on the main thread's stack. */
static void deep_stack(void) {
  solve();
  struct rlimit limit;
  getrlimit(RLIMIT_STACK, &limit);
  size_t size = limit.rlim_cur < (64 << 20) ? limit.rlim_cur / 4 * 3 : 48 << 20;
  volatile char array[size];
  for (size_t k = size; k > 0; k--) array[k - 1] = 1;
  solve();
  CHECK(array[0] == 1);
}

static void coroutine(void) {
  static char stack[1 << 20];
  static ucontext_t outer, inner;
  solve();
  getcontext(&inner);
  inner.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
  inner.uc_link = &outer;
  makecontext(&inner, work_hard, 0);
  CHECK(swapcontext(&outer, &inner) == 0);
}

static void no_runtime(void) {
  stirrup_solver *solver;
  REFUSED(stirrup_start(), RUNTIME, "");
  REFUSED(stirrup_solver_create(NULL, NULL, &solver), RUNTIME, "");
  printf("%s", stirrup_message());
}

int main(int count, char **arguments) {
#define PLAY(host)                                                                                 \
  if (strcmp(arguments[1], #host) == 0) return host(), EXIT_SUCCESS
  CHECK(count == 2);
  setrlimit(RLIMIT_CORE, &(struct rlimit){0});
  PLAY(solve);
  PLAY(handlers);
  PLAY(late_handler);
  PLAY(late_reporter);
  PLAY(crash);
  PLAY(interrupted);
  PLAY(forks);
  PLAY(exit_while_working);
  PLAY(process_state);
  PLAY(deep_stack);
  PLAY(coroutine);
  PLAY(no_runtime);
  return EXIT_FAILURE;
}
