/* Starts or joins the JVM, and asks it for the upcall. JNI is used for nothing else. */
#include "door.h"

#include <dlfcn.h>
#include <fenv.h>
#include <jni.h>
#include <limits.h>
#include <locale.h>
#include <semaphore.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static pthread_once_t opened = PTHREAD_ONCE_INIT;
static JavaVM *vm;
static upcall entrance;

/* The folder lib/stirrup of the bundle. */
static char home[PATH_MAX];

/* Why there is no entrance, and what the JVM said as it started. */
static char failure[MESSAGE_BYTES];
static char said[MESSAGE_BYTES / 2];

static atomic_bool starting;
static sem_t finished;

__attribute__((format(printf, 1, 2))) static bool fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(failure, sizeof failure, format, arguments);
  va_end(arguments);
  return false;
}

/* Runs as the library loads, since the name that it was loaded by may be a relative one. */
__attribute__((constructor)) static void find_home(void) {
  Dl_info library;
  char path[PATH_MAX];
  if (dladdr(home, &library) != 0 && realpath(library.dli_fname, path) != NULL) {
    snprintf(home, sizeof home, "%.*s/stirrup", (int)(strrchr(path, '/') - path), path);
  }
}

static const char *variable(const char *name) {
  const char *value = getenv(name);
  return value != NULL && *value != 0 ? value : NULL;
}

/* ---- Starting ---- */

/* The JVM's own output is dropped, unless the user has given it flags and so may want it. */
__attribute__((format(printf, 2, 0))) static jint on_output(FILE *stream, const char *format,
                                                            va_list arguments) {
  if (starting) {
    va_list copy;
    va_copy(copy, arguments);
    size_t used = strlen(said);
    vsnprintf(said + used, sizeof said - used, format, copy);
    va_end(copy);
  }
  bool wanted = (stream != stdout && stream != stderr) || variable("STIRRUP_JAVA_OPTS") != NULL;
  if (!wanted) return 0;
  int written = vfprintf(stream, format, arguments);
  fflush(stream);
  return written;
}

static bool fail_to_start(void) {
  for (char *c = said; *c != 0; c++) *c = *c == '\n' ? ' ' : *c;
  return fail("the Java virtual machine could not start: %s", said);
}

/* A JVM that cannot start ends the process after this hook, so the hook never returns. */
static void on_abort(void) {
  if (!starting) return;
  fail_to_start();
  sem_post(&finished);
  for (;;) pause();
}

static void on_exit_request(jint status) {
  (void)status;
  on_abort();
}

static bool start(const char *java_home, bool bundled, JNIEnv **env) {
  static flags list;
  char path[2 * PATH_MAX];
  snprintf(path, sizeof path, "%s/lib/server/libjvm.so", java_home);
  void *libjvm = dlopen(path, RTLD_LAZY | RTLD_GLOBAL);
  jint (*create)(JavaVM **, void **, void *) = NULL;
  if (libjvm != NULL) *(void **)&create = dlsym(libjvm, "JNI_CreateJavaVM");
  if (create == NULL) {
    return fail("%s: %s",
                bundled ? "the bundle's runtime is missing" : "STIRRUP_JAVA_HOME has no JVM",
                dlerror());
  }
  flags_collect(&list, home, bundled);
  if (list.incomplete) return fail("STIRRUP_JAVA_OPTS holds too many flags");
  enum { HOOKS = 3 };
  JavaVMOption options[HOOKS + MOST_FLAGS] = {{"vfprintf", __extension__(void *) on_output},
                                              {"abort", __extension__(void *) on_abort},
                                              {"exit", __extension__(void *) on_exit_request}};
  for (int k = 0; k < list.count; k++) options[HOOKS + k].optionString = list.items[k];
  JavaVMInitArgs arguments = {JNI_VERSION_24, HOOKS + list.count, options, JNI_FALSE};
  signals_before_start(libjvm);
  starting = true;
  jint status = create(&vm, (void **)env, &arguments);
  starting = false;
  if (status == JNI_EVERSION) return fail("%s is older than Java 25", java_home);
  return status == JNI_OK || fail_to_start();
}

/* Finds the JVM that the process already has. */
static bool find_running(void) {
  void *libjvm = dlopen("libjvm.so", RTLD_LAZY | RTLD_NOLOAD);
  jint (*list)(JavaVM **, jsize, jsize *) = NULL;
  if (libjvm != NULL) *(void **)&list = dlsym(libjvm, "JNI_GetCreatedJavaVMs");
  jsize count = 0;
  return list != NULL && list(&vm, 1, &count) == JNI_OK && count > 0;
}

/* ---- Asking for the upcall ---- */

/* Calls a method or, for the name "<init>" and no object, a constructor. Once an exception is
 * pending, it does nothing and returns NULL. */
static jobject invoke(JNIEnv *env, jobject object, const char *type, const char *name,
                      const char *signature, ...) {
  if ((*env)->ExceptionCheck(env)) return NULL;
  jclass class = (*env)->FindClass(env, type);
  jmethodID method = class == NULL ? NULL : (*env)->GetMethodID(env, class, name, signature);
  if (method == NULL) return NULL;
  va_list arguments;
  va_start(arguments, signature);
  jobject result = object == NULL ? (*env)->NewObjectV(env, class, method, arguments)
                                  : (*env)->CallObjectMethodV(env, object, method, arguments);
  va_end(arguments);
  return (*env)->ExceptionCheck(env) ? NULL : result;
}

/* Loads the door from the bundle's jars, apart from any classes that the host has. */
static jclass load_from_jars(JNIEnv *env) {
  enum { JARS = 2 };
  const char *names[JARS] = {"stirrup-capi.jar", "stirrup.jar"};
  jobjectArray urls =
      (*env)->NewObjectArray(env, JARS, (*env)->FindClass(env, "java/net/URL"), NULL);
  for (int k = 0; k < JARS; k++) {
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", home, names[k]);
    jstring name = (*env)->NewStringUTF(env, path);
    jobject file = invoke(env, NULL, "java/io/File", "<init>", "(Ljava/lang/String;)V", name);
    jobject uri = invoke(env, file, "java/io/File", "toURI", "()Ljava/net/URI;");
    jobject url = invoke(env, uri, "java/net/URI", "toURL", "()Ljava/net/URL;");
    if (url == NULL) return NULL;
    (*env)->SetObjectArrayElement(env, urls, k, url);
  }
  jstring door = (*env)->NewStringUTF(env, "dev.stirrup.capi.Door");
  jobject loader = invoke(env, NULL, "java/net/URLClassLoader", "<init>",
                          "([Ljava/net/URL;Ljava/lang/ClassLoader;)V", urls, NULL);
  return invoke(env, loader, "java/lang/ClassLoader", "loadClass",
                "(Ljava/lang/String;)Ljava/lang/Class;", door);
}

static void open_door(JNIEnv *env, bool bundled) {
  jclass door = bundled ? (*env)->FindClass(env, "dev/stirrup/capi/Door") : load_from_jars(env);
  jmethodID method = door == NULL ? NULL : (*env)->GetStaticMethodID(env, door, "open", "()J");
  jlong address = method == NULL ? 0 : (*env)->CallStaticLongMethod(env, door, method);
  jthrowable thrown = (*env)->ExceptionOccurred(env);
  if (thrown == NULL) {
    memcpy(&entrance, &address, sizeof entrance);
    return;
  }
  (*env)->ExceptionClear(env);
  jstring text = invoke(env, thrown, "java/lang/Object", "toString", "()Ljava/lang/String;");
  const char *bytes = text == NULL ? NULL : (*env)->GetStringUTFChars(env, text, NULL);
  fail("Stirrup needs Java 25, and could not be loaded into this JVM: %s", bytes ? bytes : "");
  if (bytes != NULL) (*env)->ReleaseStringUTFChars(env, text, bytes);
  (*env)->ExceptionClear(env);
}

/* Runs on a thread of its own, whose mask and floating-point state the JVM's threads inherit. */
static void *connect_to_jvm(void *running) {
  sigset_t all;
  sigfillset(&all);
  /* The JVM probes the processor with faults. */
  sigdelset(&all, SIGSEGV);
  sigdelset(&all, SIGILL);
  pthread_sigmask(SIG_SETMASK, &all, NULL);
  fesetenv(FE_DFL_ENV);
  char runtime[PATH_MAX + 16];
  snprintf(runtime, sizeof runtime, "%s/runtime", home);
  const char *other = variable("STIRRUP_JAVA_HOME");
  bool bundled = !*(bool *)running && other == NULL;
  JNIEnv *env = NULL;
  bool ready = *(bool *)running
                   ? (*vm)->AttachCurrentThreadAsDaemon(vm, (void **)&env, NULL) == JNI_OK ||
                         fail("the process has a JVM, which could not be joined")
                   : start(bundled ? runtime : other, bundled, &env);
  if (ready && env != NULL) {
    open_door(env, bundled);
    jvm_detach();
  }
  sem_post(&finished);
  return NULL;
}

static void open_once(void) {
  static bool running;
  running = find_running();
  /* A new JVM sets the process's locale from the environment, which changes how numbers print. */
  const char *present = running ? NULL : setlocale(LC_ALL, NULL);
  char *locale = present == NULL ? NULL : strdup(present);
  pthread_t thread;
  if (sem_init(&finished, 0, 0) == 0 && door_start_thread(&thread, connect_to_jvm, &running)) {
    pthread_detach(thread);
    while (sem_wait(&finished) != 0) continue;
    signals_after_start();
  } else {
    fail("no thread could be started for the Java virtual machine");
  }
  if (locale != NULL) setlocale(LC_ALL, locale);
  free(locale);
}

upcall jvm_open(const char **cause) {
  pthread_once(&opened, open_once);
  *cause = failure;
  return entrance;
}

bool jvm_attach(bool *newly) {
  void *env = NULL;
  *newly = (*vm)->GetEnv(vm, &env, JNI_VERSION_24) != JNI_OK;
  return !*newly || (*vm)->AttachCurrentThreadAsDaemon(vm, &env, NULL) == JNI_OK;
}

void jvm_detach(void) { (*vm)->DetachCurrentThread(vm); }
