#include "check.h"

#include <inttypes.h>

static code_scheme_t current_scheme;

static void fail(void) {
  if (current_scheme) fprintf(stderr, "  in the scheme %s\n", code_scheme_name(current_scheme));
  exit(1);
}

void check_equal(uint64_t actual, uint64_t expected, const char *what, const char *file, int line) {
  if (actual == expected) return;
  fprintf(stderr, "%s:%d: %s is %" PRIu64 ", not %" PRIu64 "\n", file, line, what, actual,
          expected);
  fail();
}

void check_status(code_status_t actual, code_status_t expected, const char *what, const char *file,
                  int line) {
  if (actual == expected) return;
  fprintf(stderr, "%s:%d: %s gives \"%s\", not \"%s\"\n", file, line, what,
          code_status_text(actual), code_status_text(expected));
  if (actual != CODE_OK) fprintf(stderr, "  %s\n", code_error_message());
  fail();
}

code_scheme_t enter_scheme(size_t index) { return current_scheme = code_scheme_at(index); }

uint64_t random_below(uint64_t bound) {
  static uint64_t state = 0x9e3779b97f4a7c15;
  state ^= state << 13;
  state ^= state >> 7;
  state ^= state << 17;
  return state % bound;
}

bool under_valgrind(void) { return getenv("UNDER_VALGRIND") != NULL; }

static int kernel_rank(const char *name) {
  return strcmp(name, "avx512") == 0 ? 2 : strcmp(name, "portable") != 0;
}

// Before main: the test is skipped if this CPU lacks the kernel that PREFIXCODE_KERNEL names, and
// fails if the library runs a better one.
__attribute__((constructor)) static void check_kernel(void) {
  const char *wanted = getenv("PREFIXCODE_KERNEL");
  if (!wanted) return;
  if (kernel_rank(code_kernel()) < kernel_rank(wanted)) exit(77);
  CHECK(strcmp(code_kernel(), wanted) == 0);
}
