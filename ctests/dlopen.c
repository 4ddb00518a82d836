// Usage: dlopen LIBRARY. The library, loaded at run time, reports a thread's first failure when no
// memory is left, and can be unloaded while threads that used it live on.
//
// glibc allocates the thread-local storage of such a library on first use, and aborts if it cannot.
// This program is not linked to the library, so it cannot use support/check.c.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <prefixcode.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#define CHECK(condition) \
  ((condition) ? (void)0 \
               : (fprintf(stderr, "line %d: failed: %s\n", __LINE__, #condition), exit(1)))

// ---- The allocator of the whole process, which fails while `starving` is set ----

static volatile bool starving;

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);

void *malloc(size_t size) { return starving ? NULL : __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return starving ? NULL : __libc_calloc(count, size); }
void *realloc(void *block, size_t size) { return starving ? NULL : __libc_realloc(block, size); }

// ---- The library ----

static void *library;
static __typeof__(code_build) *build;
static __typeof__(code_error_message) *message;

static void load(const char *path) {
  CHECK((library = dlopen(path, RTLD_NOW)) != NULL);
  *(void **)&build = dlsym(library, "code_build");
  *(void **)&message = dlsym(library, "code_error_message");
  CHECK(build && message);
}

static code_status_t build_under(code_scheme_t scheme) {
  const uint64_t weights[] = {3, 2, 1};
  code_t *code;
  return build(weights, 3, scheme, NULL, &code);
}

// ---- What a new thread does first ----

typedef struct {
  bool no_pages;  // whether mmap fails too
  code_scheme_t scheme;
  code_status_t status;
  const char *message_start;
} first_call_t;

static void *make_first_call(void *argument) {
  const first_call_t *call = argument;
  struct rlimit usual;
  CHECK(getrlimit(RLIMIT_AS, &usual) == 0);
  if (call->no_pages) CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){0, usual.rlim_max}) == 0);
  starving = true;
  code_status_t status = call->status == CODE_OK ? CODE_OK : build_under(call->scheme);
  const char *text = message();
  starving = false;
  CHECK(setrlimit(RLIMIT_AS, &usual) == 0);
  CHECK(status == call->status);
  CHECK(strncmp(text, call->message_start, strlen(call->message_start)) == 0);
  CHECK((*text == 0) == (status == CODE_OK));

  // With memory back, messages are whole again.
  CHECK(build_under(77) == CODE_ERROR_ARGUMENT && strcmp(message(), "77 is no scheme") == 0);
  return NULL;
}

static void in_new_thread(first_call_t call) {
  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, make_first_call, &call) == 0);
  CHECK(pthread_join(thread, NULL) == 0);
}

static void *fail_and_unload(void *unused) {
  CHECK(build_under(99) == CODE_ERROR_ARGUMENT);
  CHECK(dlclose(library) == 0);
  return unused;
}

static pthread_barrier_t barrier;

static void *fail_and_outlive_the_library(void *unused) {
  CHECK(build_under(99) == CODE_ERROR_ARGUMENT);
  pthread_barrier_wait(&barrier);
  pthread_barrier_wait(&barrier);
  return unused;
}

int main(int argc, char **argv) {
  CHECK(argc == 2);
  load(argv[1]);
  in_new_thread(
      (first_call_t){false, CODE_SCHEME_TREE, CODE_ERROR_MEMORY, "out of memory: cannot"});
  in_new_thread((first_call_t){false, 99, CODE_ERROR_ARGUMENT, "99 is no scheme"});
  in_new_thread((first_call_t){false, 0, CODE_OK, ""});
  in_new_thread((first_call_t){true, CODE_SCHEME_TREE, CODE_ERROR_MEMORY, "out of memory"});
  in_new_thread((first_call_t){true, 99, CODE_ERROR_ARGUMENT, "invalid argument"});

  pthread_t thread;
  CHECK(pthread_barrier_init(&barrier, NULL, 2) == 0);
  CHECK(pthread_create(&thread, NULL, fail_and_outlive_the_library, NULL) == 0);
  pthread_barrier_wait(&barrier);
  CHECK(dlclose(library) == 0);
  pthread_barrier_wait(&barrier);
  CHECK(pthread_join(thread, NULL) == 0);

  // A process has 1,024 thread keys, so these loads would use them up if each kept one.
  for (int i = 0; i < 1100; i++) load(argv[1]), fail_and_unload(NULL);

  // glibc has room in each thread for the first 32 keys, and allocates room for later ones.
  pthread_key_t key;
  for (int i = 0; i < 32; i++) CHECK(pthread_key_create(&key, NULL) == 0);
  load(argv[1]);
  in_new_thread((first_call_t){false, CODE_SCHEME_TREE, CODE_ERROR_MEMORY, "out of memory"});
  return 0;
}
