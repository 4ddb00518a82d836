// code_options_t: defaults, ranges, and structs from older and newer headers.
#include "support/fence.h"
#include "support/sample.h"

static uint64_t weights[20];

// The status of a build whose options, of which only `size` bytes exist, are `fields`.
static code_status_t build_with(const uint32_t *fields, size_t size, code_t **code) {
  fence_t options = fence_copy(fields, size, FENCE_AFTER);
  code_status_t status = code_build(weights, 20, CODE_SCHEME_CANONICAL_TABLE, options.data, code);
  fence_free(options);
  return status;
}

static void sizes(void) {
  code_t *code;
  for (uint32_t size = 0; size < 16; size++)
    CHECK_STATUS(build_with(&size, sizeof size, &code), CODE_ERROR_ARGUMENT);

  for (uint32_t size = 16; size <= 64; size += 4) {
    uint32_t fields[16] = {size, 7, CODE_LSB_FIRST};
    CHECK_OK(build_with(fields, size, &code));
    CHECK_EQ(code_longest(code), 7);
    CHECK_EQ(code_bit_order(code), CODE_LSB_FIRST);
    code_free(code);
    if (size > sizeof(code_options_t)) {
      fields[size / 4 - 1] = 1u << 31;
      CHECK_STATUS(build_with(fields, size, &code), CODE_ERROR_UNSUPPORTED);
      CHECK(code == NULL);
    }
  }
}

static void zero_is_the_default(void) {
  code_options_t options = {.size = sizeof options};
  FOR_EACH_SCHEME(scheme) {
    code_t *with, *without;
    CHECK_OK(code_build(weights, 20, scheme, &options, &with));
    CHECK_OK(code_build(weights, 20, scheme, NULL, &without));
    check_same_codewords(with, without);
    CHECK_EQ(code_bit_order(with), CODE_MSB_FIRST);
    CHECK_EQ(code_memory(with), code_memory(without));
    code_free(with);
    code_free(without);
  }
}

static void ranges(void) {
  const code_options_t wrong[] = {{.max_length = 65}, {.bit_order = 2},     {.cut_depth = 29},
                                  {.jump_bits = 17},  {.short_length = 25}};
  const char *named[] = {"max_length", "bit order", "cut_depth", "jump_bits", "short_length"};
  for (size_t i = 0; i < COUNT(wrong); i++) {
    code_options_t options = wrong[i];
    code_t *code;
    options.size = sizeof options;
    CHECK_STATUS(code_build(weights, 20, CODE_SCHEME_TREE, &options, &code), CODE_ERROR_ARGUMENT);
    CHECK(strstr(code_error_message(), named[i]));
  }
}

static void max_length_refuses_given_lengths(void) {
  const code_options_t options = {.size = sizeof options, .max_length = 1};
  const uint8_t lengths[] = {1, 2, 2};
  const uint64_t codewords[] = {0, 2, 3};
  code_t *code;
  FOR_EACH_SCHEME(scheme)
    CHECK_STATUS(code_from_lengths(lengths, 3, scheme, &options, &code), CODE_ERROR_NO_CODE);
  CHECK_STATUS(code_from_codewords(codewords, lengths, 3, &options, &code), CODE_ERROR_NO_CODE);
}

static size_t memory_under(code_scheme_t scheme, code_options_t options) {
  static uint64_t skewed[5000];
  for (size_t i = 0; i < COUNT(skewed); i++) skewed[i] = 1000000 / (i + 1);
  code_t *code;
  options.size = sizeof options;
  CHECK_OK(code_build(skewed, COUNT(skewed), scheme, &options, &code));
  size_t memory = code_memory(code);
  code_free(code);
  return memory;
}

static void parameters_reach_their_schemes(void) {
  CHECK(memory_under(CODE_SCHEME_BALANCED, (code_options_t){.cut_depth = 2}) <
        memory_under(CODE_SCHEME_BALANCED, (code_options_t){.cut_depth = 12}));
  CHECK(memory_under(CODE_SCHEME_MATRIX_JUMP, (code_options_t){.jump_bits = 2}) <
        memory_under(CODE_SCHEME_MATRIX_JUMP, (code_options_t){.jump_bits = 10}));
  CHECK(memory_under(CODE_SCHEME_ALPHABETIC_BSD_FAST, (code_options_t){.short_length = 2}) <
        memory_under(CODE_SCHEME_ALPHABETIC_BSD_FAST, (code_options_t){.short_length = 12}));
}

int main(void) {
  fibonacci(weights, COUNT(weights));
  sizes();
  zero_is_the_default();
  ranges();
  max_length_refuses_given_lengths();
  parameters_reach_their_schemes();
  return 0;
}
