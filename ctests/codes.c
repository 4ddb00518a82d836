// The ways to make a code, and what it then says about itself.
#include "support/sample.h"

static void check_codeword(const code_t *code, uint32_t symbol, const char *expected) {
  uint64_t bits;
  uint8_t length;
  CHECK_OK(code_codeword(code, symbol, &bits, &length));
  CHECK_EQ(length, strlen(expected));
  CHECK_EQ(bits, strtoull(expected, NULL, 2));
}

// The example of RFC 1951, section 3.2.2. A codeword reads the same in both bit orders.
static void canonical_codewords(void) {
  const uint8_t lengths[] = {3, 3, 3, 3, 3, 2, 4, 4};
  const char *expected[] = {"010", "011", "100", "101", "110", "00", "1110", "1111"};
  for (uint32_t order = 0; order < 2; order++) {
    code_options_t options = {.size = sizeof options, .bit_order = order};
    code_t *code;
    CHECK_OK(code_from_lengths(lengths, 8, CODE_SCHEME_CANONICAL_COMPACT, &options, &code));
    for (uint32_t symbol = 0; symbol < 8; symbol++) check_codeword(code, symbol, expected[symbol]);
    code_free(code);
  }
}

static void properties(code_scheme_t scheme) {
  const uint64_t weights[] = {5, 0, 2, 2, 0};
  uint8_t lengths[5];
  size_t written;
  code_t *code, *again;
  CHECK_OK(code_build(weights, 5, scheme, NULL, &code));
  CHECK_EQ(code_scheme(code), scheme);
  CHECK_EQ(code_bit_order(code), CODE_MSB_FIRST);
  CHECK_EQ(code_alphabet(code), 5);
  CHECK_EQ(code_used(code), 3);
  CHECK_EQ(code_longest(code), 2);
  CHECK_STATUS(code_lengths(code, lengths, 4, &written), CODE_ERROR_CAPACITY);
  CHECK_EQ(written, 5);
  CHECK_OK(code_lengths(code, lengths, 5, &written));
  CHECK(written == 5 && memcmp(lengths, "\1\0\2\2\0", 5) == 0);
  CHECK_OK(code_from_lengths(lengths, 5, scheme, NULL, &again));
  check_same_codewords(code, again);
  code_free(again);
  code_free(code);
}

static void sparse(code_scheme_t scheme) {
  const uint32_t ids[] = {UINT32_MAX, 7, 4000000000, 99}, repeated[] = {7, 8, 7};
  const uint64_t weights[] = {1, 9, 1, 0};
  uint32_t symbols[3];
  uint64_t codewords[3], bits;
  uint8_t lengths[3], length;
  size_t written;
  code_t *code;
  CHECK_STATUS(code_build_sparse(repeated, weights, 3, scheme, NULL, &code), CODE_ERROR_ARGUMENT);
  CHECK_OK(code_build_sparse(ids, weights, 4, scheme, NULL, &code));
  CHECK_EQ(code_alphabet(code), UINT64_C(1) << 32);
  CHECK(code_memory(code) < 100000);
  CHECK_STATUS(code_codewords(code, NULL, NULL, NULL, 0, &written), CODE_ERROR_CAPACITY);
  CHECK_EQ(written, 3);
  CHECK_OK(code_codewords(code, symbols, codewords, lengths, 3, &written));
  CHECK(symbols[0] == 7 && symbols[1] == 4000000000 && symbols[2] == UINT32_MAX);
  CHECK(memcmp(lengths, "\1\2\2", 3) == 0);
  for (size_t i = 0; i < 3; i++) {
    CHECK_OK(code_codeword(code, symbols[i], &bits, &length));
    CHECK(bits == codewords[i] && length == lengths[i]);
  }
  CHECK_STATUS(code_codeword(code, 99, &bits, &length), CODE_ERROR_SYMBOL);
  code_free(code);
}

static void free_codewords(void) {
  const uint64_t codewords[] = {3, 0, 1, 4}, clashing[] = {1, 2};
  const uint8_t lengths[] = {2, 0, 2, 3}, clashing_lengths[] = {1, 2};
  code_t *code, *other;
  CHECK_OK(code_from_codewords(codewords, lengths, 4, NULL, &code));
  CHECK_EQ(code_scheme(code), CODE_SCHEME_TREE);
  CHECK_EQ(code_used(code), 3);
  check_codeword(code, 0, "11");
  check_codeword(code, 2, "01");
  check_codeword(code, 3, "100");
  CHECK_STATUS(code_convert(code, CODE_SCHEME_CANONICAL_TABLE, &other), CODE_ERROR_NO_CODE);
  code_free(code);
  CHECK_STATUS(code_from_codewords(clashing, clashing_lengths, 2, NULL, &code), CODE_ERROR_NO_CODE);
}

static void conversions(code_scheme_t from) {
  code_t *code, *converted, *built;
  CHECK_OK(sample_code(SHAPE_BYTES, from, CODE_LSB_FIRST, &code));
  for (size_t i = 0; code_scheme_at(i); i++) {
    code_scheme_t to = code_scheme_at(i);
    bool same_family = from / 10 == to / 10;
    code_status_t status = code_convert(code, to, &converted);
    if (same_family || to == CODE_SCHEME_TREE) CHECK_OK(status);
    if (status == CODE_OK) {
      CHECK_EQ(code_scheme(converted), to);
      CHECK_EQ(code_bit_order(converted), CODE_LSB_FIRST);
      check_same_codewords(code, converted);
    } else {
      CHECK_STATUS(status, CODE_ERROR_NO_CODE);
    }
    code_free(converted);
    if (same_family) {
      CHECK_OK(sample_code(SHAPE_BYTES, to, CODE_MSB_FIRST, &built));
      check_same_codewords(code, built);
      code_free(built);
    }
  }
  code_free(code);
}

static void stored(code_scheme_t scheme, shape_t shape) {
  code_t *code, *loaded;
  size_t size, written;
  CHECK_OK(sample_code(shape, scheme, CODE_LSB_FIRST, &code));
  CHECK_STATUS(code_serialize(code, NULL, 0, &size), CODE_ERROR_CAPACITY);
  uint8_t *bytes = malloc(size);
  CHECK_STATUS(code_serialize(code, bytes, size - 1, &written), CODE_ERROR_CAPACITY);
  CHECK_EQ(written, size);
  CHECK_OK(code_serialize(code, bytes, size, &written));
  CHECK_EQ(written, size);

  code_options_t options = {.size = sizeof options, .max_length = 1};
  CHECK_OK(code_deserialize(bytes, size, &options, &loaded));
  CHECK_EQ(code_scheme(loaded), scheme);
  CHECK_EQ(code_bit_order(loaded), CODE_LSB_FIRST);
  CHECK_EQ(code_alphabet(loaded), code_alphabet(code));
  check_same_codewords(code, loaded);
  code_free(loaded);

  options.max_alphabet = (uint32_t)code_used(code) - 1;
  if (options.max_alphabet)
    CHECK_STATUS(code_deserialize(bytes, size, &options, &loaded), CODE_ERROR_LIMIT);
  CHECK_STATUS(code_deserialize(bytes, size - 1, NULL, &loaded), CODE_ERROR_TRUNCATED);
  bytes[size - 1] ^= 1;
  CHECK_STATUS(code_deserialize(bytes, size, NULL, &loaded), CODE_ERROR_CORRUPT);
  free(bytes);
  code_free(code);
}

int main(void) {
  canonical_codewords();
  free_codewords();
  FOR_EACH_SCHEME(scheme) {
    properties(scheme);
    sparse(scheme);
    conversions(scheme);
    for (shape_t shape = 0; shape < SHAPES; shape++) stored(scheme, shape);
  }
  return 0;
}
