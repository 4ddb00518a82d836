// code_sequence_*: every query against a scan of the plain array, and the stored form.
#include <string.h>

#include "support/check.h"
#include "support/fence.h"

enum { LENGTH = 700, TOP = 3 };

static uint64_t occurrences(const uint32_t *elements, uint64_t start, uint64_t end,
                            uint32_t symbol) {
  uint64_t count = 0;
  while (start < end) count += elements[start++] == symbol;
  return count;
}

static void answers_queries(const code_sequence_t *sequence, const uint32_t *elements,
                            size_t length) {
  uint64_t positions[LENGTH] = {0}, ranks[LENGTH] = {0}, answer;
  uint32_t symbol;
  CHECK_EQ(code_sequence_length(sequence), length);
  for (size_t i = 0; i < length; ++i) {
    positions[i] = i, ranks[i] = occurrences(elements, 0, i, elements[i]);
    CHECK_OK(code_sequence_access(sequence, i, &symbol));
    CHECK_EQ(symbol, elements[i]);
    CHECK_OK(code_sequence_rank(sequence, symbol, i, &answer));
    CHECK_EQ(answer, ranks[i]);
    CHECK_OK(code_sequence_select(sequence, symbol, ranks[i], &answer));
    CHECK_EQ(answer, i);
  }
  CHECK_OK(code_sequence_rank(sequence, 123456, length, &answer));
  CHECK_EQ(answer, 0);

  fence_t symbols = fence_new(4 * length, FENCE_AFTER),
          numbers = fence_new(8 * length, FENCE_AFTER);
  CHECK_OK(code_sequence_access_batch(sequence, positions, length, (uint32_t *)symbols.data));
  CHECK(memcmp(symbols.data, elements, 4 * length) == 0);
  CHECK_OK(code_sequence_rank_batch(sequence, (uint32_t *)symbols.data, positions, length,
                                    (uint64_t *)numbers.data));
  CHECK(memcmp(numbers.data, ranks, 8 * length) == 0);
  CHECK_OK(code_sequence_select_batch(sequence, (uint32_t *)symbols.data, ranks, length,
                                      (uint64_t *)numbers.data));
  CHECK(memcmp(numbers.data, positions, 8 * length) == 0);
  const size_t start = length / 3;
  CHECK_OK(code_sequence_extract(sequence, start, length - start, (uint32_t *)symbols.data));
  CHECK(memcmp(symbols.data, elements + start, 4 * (length - start)) == 0);
  fence_free(symbols), fence_free(numbers);
}

static void counts_ranges(const code_sequence_t *sequence, const uint32_t *elements,
                          size_t length) {
  const uint64_t start = length / 4, end = length - length / 4;
  uint32_t symbols[LENGTH], top_symbols[TOP];
  uint64_t counts[LENGTH], top_counts[TOP], total = 0;
  size_t distinct, produced;
  CHECK_STATUS(code_sequence_counts(sequence, 0, length, NULL, NULL, 0, &distinct),
               length ? CODE_ERROR_CAPACITY : CODE_OK);
  CHECK_EQ(distinct, code_sequence_distinct(sequence));

  CHECK_OK(code_sequence_counts(sequence, start, end, symbols, counts, distinct, &distinct));
  for (size_t i = 0; i < distinct; ++i) {
    CHECK(counts[i] > 0 && (i == 0 || symbols[i - 1] < symbols[i]));
    CHECK_EQ(counts[i], occurrences(elements, start, end, symbols[i]));
    total += counts[i];
  }
  CHECK_EQ(total, end - start);

  CHECK_OK(
      code_sequence_most_frequent(sequence, start, end, top_symbols, top_counts, TOP, &produced));
  CHECK_EQ(produced, distinct < TOP ? distinct : TOP);
  for (size_t place = 0; place < produced; ++place) {
    size_t best = 0;
    for (size_t i = 1; i < distinct; ++i) best = counts[i] > counts[best] ? i : best;
    CHECK(top_symbols[place] == symbols[best] && top_counts[place] == counts[best]);
    counts[best] = 0;
  }
}

static void refuses_wrong_calls(const code_sequence_t *sequence, uint64_t length) {
  const uint32_t stranger = 123456;
  uint32_t symbol;
  uint64_t number, past = length + 1, first = 0;
  size_t produced;
  REFUSED(code_sequence_access(sequence, length, &symbol));
  REFUSED(code_sequence_access(sequence, 0, NULL));
  REFUSED(code_sequence_access(NULL, 0, &symbol));
  REFUSED(code_sequence_rank(sequence, 7, past, &number));
  REFUSED(code_sequence_select(sequence, 7, length, &number));
  REFUSED(code_sequence_select(sequence, stranger, 0, &number));
  REFUSED(code_sequence_access_batch(sequence, &length, 1, &symbol));
  REFUSED(code_sequence_access_batch(sequence, NULL, 1, &symbol));
  REFUSED(code_sequence_rank_batch(sequence, &stranger, &past, 1, &number));
  REFUSED(code_sequence_select_batch(sequence, &stranger, &first, 1, &number));
  CHECK_OK(code_sequence_select_batch(sequence, NULL, NULL, 0, NULL));
  REFUSED(code_sequence_extract(sequence, length, 1, &symbol));
  REFUSED(code_sequence_counts(sequence, 1, 0, &symbol, &number, 1, &produced));
  REFUSED(code_sequence_most_frequent(sequence, 0, past, &symbol, &number, 1, &produced));
}

static code_sequence_t *stored_and_loaded(const code_sequence_t *sequence) {
  const code_options_t tight = {.size = sizeof tight, .max_alphabet = 2};
  code_sequence_t *loaded, *other;
  size_t size;
  CHECK_STATUS(code_sequence_serialize(sequence, NULL, 0, &size), CODE_ERROR_CAPACITY);
  fence_t stored = fence_new(size, FENCE_AFTER);
  CHECK_OK(code_sequence_serialize(sequence, stored.data, size, &size));
  CHECK_OK(code_sequence_deserialize(stored.data, size, NULL, &loaded));
  if (code_sequence_distinct(sequence) > 2)
    CHECK_STATUS(code_sequence_deserialize(stored.data, size, &tight, &other), CODE_ERROR_LIMIT);
  CHECK_STATUS(code_sequence_deserialize(stored.data, size - 1, NULL, &other),
               CODE_ERROR_TRUNCATED);
  ((uint8_t *)stored.data)[size / 2] ^= 1;
  CHECK_STATUS(code_sequence_deserialize(stored.data, size, NULL, &other), CODE_ERROR_CORRUPT);
  CHECK(other == NULL);
  fence_free(stored);
  return loaded;
}

static void check(const uint32_t *elements, size_t length) {
  code_sequence_t *both[2];
  CHECK_OK(code_sequence_build(length ? elements : NULL, length, &both[0]));
  both[1] = stored_and_loaded(both[0]);
  for (size_t i = 0; i < COUNT(both); ++i) {
    CHECK(code_sequence_memory(both[i]) > 0 && code_sequence_memory(both[i]) < 32768);
    answers_queries(both[i], elements, length);
    counts_ranges(both[i], elements, length);
    refuses_wrong_calls(both[i], length);
    code_sequence_free(both[i]);
  }
}

int main(void) {
  const uint32_t lone[] = {7, 7, 7, 7}, sparse[] = {7, 4000000000u, 0, 7, 7, 4000000000u};
  uint32_t skewed[LENGTH];
  for (size_t i = 0; i < LENGTH; ++i) skewed[i] = (uint32_t)random_below(1 + random_below(90));
  check(lone, 0);
  check(lone, COUNT(lone));
  check(sparse, COUNT(sparse));
  check(skewed, LENGTH);

  code_sequence_t *none;
  REFUSED(code_sequence_build(NULL, 1, &none));
  CHECK(none == NULL && code_sequence_length(NULL) == 0 && code_sequence_memory(NULL) == 0);
  code_sequence_free(NULL);
  return 0;
}
