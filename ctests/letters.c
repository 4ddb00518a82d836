// Codes over letters through the C ABI: known codewords, exact buffers, faults and bad arguments.
#include "support/check.h"
#include "support/fence.h"

// The codewords are 00, 10, none, 010, 11 and 011.
static const uint64_t weights[] = {8, 5, 0, 3, 2, 1};
static const uint32_t costs[] = {10, 20}, text[] = {0, 5, 1};
static const uint8_t letters[] = {0, 0, 0, 1, 1, 1, 0};

static void known_code(const code_letters_t *code) {
  uint32_t found[4];
  uint8_t out[15];
  uint64_t cost;
  size_t consumed, count;
  CHECK(code_letters_alphabet(code) == 6 && code_letters_used(code) == 5);
  CHECK(code_letters_memory(code) > 0 && code_letters_encode_bound(code, 3) == sizeof out);
  CHECK_OK(code_letters_costs(code, found, COUNT(found), &count));
  CHECK(count == 2 && memcmp(found, costs, sizeof costs) == 0);
  CHECK_OK(code_letters_cost(code, 5, &cost));
  CHECK_EQ(cost, 50);
  CHECK_STATUS(code_letters_cost(code, 2, &cost), CODE_ERROR_SYMBOL);
  CHECK_OK(code_letters_encode(code, text, 3, out, sizeof out, &count));
  CHECK(count == sizeof letters && memcmp(out, letters, count) == 0);

  CHECK_STATUS(code_letters_decode(code, letters, 6, &consumed, found, 4, &count),
               CODE_ERROR_TRUNCATED);
  CHECK(consumed == 5 && count == 2 && memcmp(found, text, 2 * sizeof *text) == 0);
  out[3] = 2;
  CHECK_STATUS(code_letters_decode(code, out, 7, &consumed, found, 4, &count), CODE_ERROR_CORRUPT);
  CHECK(consumed == 2 && count == 1 && strstr(code_error_message(), "only 2 letters"));
}

// This code has over a hundred levels, so that its symbols pass through several trees.
static void large_code_in_exact_buffers(void) {
  enum { SYMBOLS = 2500 };
  static uint64_t skewed[SYMBOLS];
  static uint32_t all[SYMBOLS];
  const uint32_t three[] = {5, 2, 3};
  code_letters_t *code;
  size_t size, consumed, produced;
  for (uint32_t i = 0; i < SYMBOLS; i++) skewed[i] = 1ull << random_below(50), all[i] = i;
  CHECK_OK(code_letters_build(skewed, SYMBOLS, three, 3, NULL, &code));
  CHECK_STATUS(code_letters_encode(code, all, SYMBOLS, NULL, 0, &size), CODE_ERROR_CAPACITY);
  fence_t coded = fence_new(size, FENCE_AFTER), decoded = fence_new(sizeof all, FENCE_AFTER);
  CHECK_OK(code_letters_encode(code, all, SYMBOLS, coded.data, size, &produced));
  CHECK_OK(
      code_letters_decode(code, coded.data, size, &consumed, decoded.data, SYMBOLS, &produced));
  CHECK(consumed == size && produced == SYMBOLS && memcmp(decoded.data, all, sizeof all) == 0);
  fence_free(coded), fence_free(decoded);
  code_letters_free(code);
}

static void bad_arguments(const code_letters_t *code) {
  const uint32_t free_letter[] = {1, 0}, dear_letter[] = {1, 256};
  code_letters_t *made;
  uint32_t numbers[2];
  uint8_t bytes[64] = {0};
  uint64_t cost;
  size_t n;
  REFUSED(code_letters_build(weights, 6, costs, 1, NULL, &made));
  REFUSED(code_letters_build(weights, 6, free_letter, 2, NULL, &made));
  CHECK_STATUS(code_letters_build(weights, 6, dear_letter, 2, NULL, &made), CODE_ERROR_LIMIT);
  CHECK(made == NULL);

  EACH_NULL(3, code_letters_build(ARG(0, weights), 6, ARG(1, costs), 2, NULL, ARG(2, &made)));
  EACH_NULL(4, code_letters_encode(ARG(0, code), ARG(1, text), 1, ARG(2, bytes), 64, ARG(3, &n)));
  EACH_NULL(5, code_letters_decode(ARG(0, code), ARG(1, bytes), 2, ARG(2, &n), ARG(3, numbers), 2,
                                   ARG(4, &n)));
  EACH_NULL(2, code_letters_cost(ARG(0, code), 0, ARG(1, &cost)));
  EACH_NULL(3, code_letters_costs(ARG(0, code), ARG(1, numbers), 2, ARG(2, &n)));
  EACH_NULL(3, code_letters_serialize(ARG(0, code), ARG(1, bytes), 64, ARG(2, &n)));
  EACH_NULL(2, code_letters_deserialize(ARG(0, bytes), 64, NULL, ARG(1, &made)));
  CHECK(code_letters_alphabet(NULL) == 0 && code_letters_used(NULL) == 0);
  CHECK(code_letters_memory(NULL) == 0 && code_letters_encode_bound(NULL, 1) == 0);
  code_letters_free(NULL);
}

int main(void) {
  code_letters_t *built, *loaded;
  uint8_t stored[64];
  size_t size;
  CHECK_OK(code_letters_build(weights, COUNT(weights), costs, COUNT(costs), NULL, &built));
  CHECK_STATUS(code_letters_serialize(built, NULL, 0, &size), CODE_ERROR_CAPACITY);
  CHECK(size <= sizeof stored);
  CHECK_OK(code_letters_serialize(built, stored, size, &size));
  CHECK_STATUS(code_letters_deserialize(stored, size - 1, NULL, &loaded), CODE_ERROR_TRUNCATED);
  CHECK_OK(code_letters_deserialize(stored, size, NULL, &loaded));
  known_code(built), known_code(loaded);
  large_code_in_exact_buffers();
  bad_arguments(built);
  code_letters_free(built), code_letters_free(loaded);
  return 0;
}
