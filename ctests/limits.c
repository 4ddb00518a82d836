// A count past a limit is refused before any memory is taken for it.
#define _DEFAULT_SOURCE
#include <sys/mman.h>
#include <sys/resource.h>

#include "support/check.h"

#define TOO_MANY (((size_t)1 << 30) + 1)

int main(void) {
  if (under_valgrind() || sizeof(size_t) < 8) return 0;
  // Pages that are only ever read cost no memory. The cap on the address space leaves 256 MiB
  // beside them, so a call that tried to copy them would fail with CODE_ERROR_MEMORY.
  const size_t size = 8 * TOO_MANY;
  const void *zeros = mmap(NULL, size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK(zeros != MAP_FAILED);
  const struct rlimit cap = {size + (256 << 20), size + (256 << 20)};
  CHECK_EQ(setrlimit(RLIMIT_AS, &cap), 0);

  code_t *code;
  FOR_EACH_SCHEME(scheme) {
    CHECK_STATUS(code_build(zeros, TOO_MANY, scheme, NULL, &code), CODE_ERROR_LIMIT);
    CHECK_STATUS(code_build_sparse(zeros, zeros, TOO_MANY, scheme, NULL, &code), CODE_ERROR_LIMIT);
    CHECK_STATUS(code_from_lengths(zeros, TOO_MANY, scheme, NULL, &code), CODE_ERROR_LIMIT);
  }
  CHECK_STATUS(code_from_codewords(zeros, zeros, TOO_MANY, NULL, &code), CODE_ERROR_LIMIT);
  CHECK_STATUS(code_vorbis_import(zeros, TOO_MANY, &code), CODE_ERROR_CORRUPT);
  code_letters_t *letters;
  const uint32_t costs[] = {1, 2};
  CHECK_STATUS(code_letters_build(zeros, TOO_MANY, costs, 2, NULL, &letters), CODE_ERROR_LIMIT);
  CHECK(code_letters_build(zeros, 2, zeros, TOO_MANY, NULL, &letters) != CODE_ERROR_MEMORY);
  size_t written;
  code_status_t status = code_jpeg_export(zeros, zeros, TOO_MANY, NULL, 0, &written);
  CHECK(status != CODE_OK && status != CODE_ERROR_MEMORY);

  // Within the limit, it is the memory that is lacking.
  CHECK_STATUS(code_from_codewords(zeros, zeros, TOO_MANY - 1, NULL, &code), CODE_ERROR_MEMORY);
  return 0;
}
