// Calls libprefixcode.a and neighbour.rs in one program.
#include <prefixcode.h>
#include <stdbool.h>

bool neighbour(void);

int main(void) {
  const uint64_t weights[] = {2, 1, 1};
  code_t *code;
  code_build(weights, 3, CODE_SCHEME_MATRIX_COMPACT, NULL, &code);
  bool good = code_longest(code) == 2 && neighbour();
  code_free(code);
  return !good;
}
