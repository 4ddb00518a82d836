// code_keys_*: order, round trips against unmapped pages, batches, bounds and the stored form.
#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/fence.h"

enum { ROOM = 128 };

// In ascending order.
static const struct {
  const char *bytes;
  size_t size;
} KEYS[] = {{"", 0},           {"\0", 1},      {"\0\0", 2},      {"a", 1},
            {"a\0", 2},        {"apple", 5},   {"applesauce", 10}, {"apply", 5},
            {"b\x80\x01zzzzzzzzzzzzzzzzz", 20}, {"\xff", 1},       {"\xff\xff", 2}};

static const uint8_t *key_at(size_t index) { return (const uint8_t *)KEYS[index].bytes; }

static int compare(const uint8_t *a, size_t a_size, const uint8_t *b, size_t b_size) {
  const int order = memcmp(a, b, a_size < b_size ? a_size : b_size);
  return order ? order : (a_size > b_size) - (a_size < b_size);
}

static size_t encode(const code_keys_t *keys, size_t index, uint8_t *out) {
  size_t size;
  CHECK_OK(code_keys_encode(keys, key_at(index), KEYS[index].size, out, ROOM, &size));
  CHECK(size > 0 && size <= code_keys_encode_bound(keys, KEYS[index].size));
  CHECK(KEYS[index].size <= code_keys_decode_bound(keys, size));
  return size;
}

static void keeps_order(const code_keys_t *keys) {
  uint8_t low[ROOM], high[ROOM];
  for (size_t i = 1; i < COUNT(KEYS); ++i) {
    const size_t low_size = encode(keys, i - 1, low), high_size = encode(keys, i, high);
    CHECK(compare(low, low_size, high, high_size) < 0);
  }
}

static void stays_inside_buffers(const code_keys_t *keys) {
  for (size_t turn = 0; turn < 2 * COUNT(KEYS); ++turn) {
    const size_t index = turn / 2, size = KEYS[index].size;
    const int side = turn % 2 ? FENCE_AFTER : FENCE_BEFORE;
    size_t needed, written;
    fence_t key = fence_copy(key_at(index), size, side), back = fence_new(size, side);
    CHECK_STATUS(code_keys_encode(keys, key.data, size, NULL, 0, &needed), CODE_ERROR_CAPACITY);
    fence_t encoded = fence_new(needed, side);
    CHECK_OK(code_keys_encode(keys, key.data, size, encoded.data, needed, &written));
    CHECK_EQ(written, needed);
    CHECK_OK(code_keys_decode(keys, encoded.data, needed, back.data, size, &written));
    CHECK(written == size && memcmp(back.data, key.data, size) == 0);
    if (size > 0) {
      CHECK_STATUS(code_keys_decode(keys, encoded.data, needed, back.data, size - 1, &written),
                   CODE_ERROR_CAPACITY);
      CHECK_EQ(written, size);
    }
    fence_free(key), fence_free(encoded), fence_free(back);
  }
}

static void refuses_what_is_no_key(const code_keys_t *keys) {
  uint8_t encoded[ROOM], key[ROOM];
  size_t written;
  const size_t size = encode(keys, 6, encoded);
  encoded[size] = 0;
  CHECK_STATUS(code_keys_decode(keys, encoded, size + 1, key, ROOM, &written), CODE_ERROR_CORRUPT);
  CHECK_STATUS(code_keys_decode(keys, encoded, size - 1, key, ROOM, &written),
               CODE_ERROR_TRUNCATED);
  CHECK_STATUS(code_keys_decode(keys, NULL, 0, key, ROOM, &written), CODE_ERROR_TRUNCATED);
}

static void batches(const code_keys_t *keys) {
  enum { N = COUNT(KEYS) };
  uint8_t plain[ROOM], encoded[4 * ROOM], back[ROOM], single[ROOM];
  size_t offsets[N + 1] = {0}, encoded_offsets[N + 1], back_offsets[N + 1], needed, written;
  for (size_t i = 0; i < N; ++i) {
    memcpy(plain + offsets[i], key_at(i), KEYS[i].size);
    offsets[i + 1] = offsets[i] + KEYS[i].size;
  }
  CHECK_STATUS(code_keys_encode_batch(keys, plain, offsets, N, NULL, 0, encoded_offsets, &needed),
               CODE_ERROR_CAPACITY);
  CHECK_OK(
      code_keys_encode_batch(keys, plain, offsets, N, encoded, needed, encoded_offsets, &written));
  CHECK(written == needed && encoded_offsets[0] == 0 && encoded_offsets[N] == needed);
  for (size_t i = 0; i < N; ++i) {
    const size_t size = encode(keys, i, single), start = encoded_offsets[i];
    CHECK_EQ(compare(single, size, encoded + start, encoded_offsets[i + 1] - start), 0);
  }
  CHECK_OK(code_keys_decode_batch(keys, encoded, encoded_offsets, N, back, ROOM, back_offsets,
                                  &written));
  CHECK_EQ(compare(back, written, plain, offsets[N]), 0);
  CHECK(memcmp(back_offsets, offsets, sizeof offsets) == 0);

  back_offsets[0] = 7;
  CHECK_OK(code_keys_encode_batch(keys, NULL, NULL, 0, NULL, 0, back_offsets, &written));
  CHECK(written == 0 && back_offsets[0] == 0);
  CHECK_OK(code_keys_decode_batch(keys, NULL, offsets, 0, NULL, 0, NULL, &written));
  REFUSED(code_keys_encode_batch(keys, plain, offsets, 1, encoded, ROOM, NULL, &written));
}

static void bounds_a_prefix(const code_keys_t *keys) {
  uint8_t lower[ROOM], upper[ROOM], encoded[ROOM];
  size_t lower_size, upper_size;
  for (size_t p = 0; p < COUNT(KEYS); ++p) {
    const size_t size = KEYS[p].size;
    CHECK_STATUS(
        code_keys_prefix_bounds(keys, key_at(p), size, NULL, NULL, 0, &lower_size, &upper_size),
        CODE_ERROR_CAPACITY);
    const size_t needed = lower_size;
    CHECK(needed == upper_size && needed <= code_keys_encode_bound(keys, size));
    CHECK_OK(code_keys_prefix_bounds(keys, key_at(p), size, lower, upper, needed, &lower_size,
                                     &upper_size));
    for (size_t i = 0; i < COUNT(KEYS); ++i) {
      const size_t encoded_size = encode(keys, i, encoded);
      const int inside = compare(lower, lower_size, encoded, encoded_size) <= 0 &&
                         (upper_size == 0 || compare(encoded, encoded_size, upper, upper_size) < 0);
      CHECK_EQ(inside, KEYS[i].size >= size && memcmp(key_at(i), key_at(p), size) == 0);
    }
  }
}

static void stores_and_loads(const code_keys_t *keys) {
  const code_options_t tight = {.size = sizeof tight, .max_alphabet = 256};
  uint8_t before[ROOM], after[ROOM];
  code_keys_t *loaded;
  size_t size;
  CHECK_STATUS(code_keys_serialize(keys, NULL, 0, &size), CODE_ERROR_CAPACITY);
  fence_t stored = fence_new(size, FENCE_AFTER);
  CHECK_OK(code_keys_serialize(keys, stored.data, size, &size));
  CHECK_OK(code_keys_deserialize(stored.data, size, NULL, &loaded));
  CHECK_EQ(code_keys_memory(loaded), code_keys_memory(keys));
  for (size_t i = 0; i < COUNT(KEYS); ++i) {
    const size_t before_size = encode(keys, i, before), after_size = encode(loaded, i, after);
    CHECK_EQ(compare(before, before_size, after, after_size), 0);
  }
  code_keys_free(loaded);

  CHECK_STATUS(code_keys_deserialize(stored.data, size, &tight, &loaded), CODE_ERROR_LIMIT);
  CHECK(loaded == NULL);
  CHECK_STATUS(code_keys_deserialize(stored.data, size - 1, NULL, &loaded), CODE_ERROR_TRUNCATED);
  ((uint8_t *)stored.data)[size / 2] ^= 1;
  CHECK_STATUS(code_keys_deserialize(stored.data, size, NULL, &loaded), CODE_ERROR_CORRUPT);
  fence_free(stored);
}

static void refuses_wrong_calls(const code_keys_t *keys) {
  const size_t falling[] = {0, 2, 1}, rising[] = {0, 1};
  uint8_t out[ROOM];
  code_keys_t *made;
  size_t written;
  REFUSED(code_keys_build(key_at(5), falling, 2, 0, &made));
  CHECK(made == NULL);
  REFUSED(code_keys_build(NULL, rising, 1, 0, &made));
  REFUSED(code_keys_build(key_at(5), NULL, 1, 0, &made));
  REFUSED(code_keys_build(key_at(5), rising, SIZE_MAX, 0, &made));
  REFUSED(code_keys_build(key_at(5), rising, 1, 100, &made));
  REFUSED(code_keys_build(key_at(5), rising, 1, 0, NULL));
  REFUSED(code_keys_encode(NULL, key_at(5), 1, out, ROOM, &written));
  REFUSED(code_keys_encode(keys, NULL, 1, out, ROOM, &written));
  REFUSED(code_keys_decode(keys, key_at(5), 1, out, ROOM, NULL));
  CHECK_EQ(code_keys_memory(NULL), 0);
  code_keys_free(NULL);
}

int main(void) {
  const uint8_t sample[] = "appleapplyappleapt";
  const size_t offsets[] = {0, 5, 10, 15, 15, 18};
  code_keys_t *dictionaries[3];
  CHECK_OK(code_keys_build(sample, offsets, COUNT(offsets) - 1, 0, &dictionaries[0]));
  CHECK_OK(code_keys_build(sample, offsets, COUNT(offsets) - 1, 4096, &dictionaries[1]));
  CHECK_OK(code_keys_build(NULL, NULL, 0, 0, &dictionaries[2]));
  CHECK(code_keys_memory(dictionaries[0]) > 4096 && code_keys_memory(dictionaries[1]) <= 4096);
  for (size_t i = 0; i < COUNT(dictionaries); ++i) {
    keeps_order(dictionaries[i]);
    stays_inside_buffers(dictionaries[i]);
    refuses_what_is_no_key(dictionaries[i]);
    batches(dictionaries[i]);
    bounds_a_prefix(dictionaries[i]);
    stores_and_loads(dictionaries[i]);
    refuses_wrong_calls(dictionaries[i]);
    code_keys_free(dictionaries[i]);
  }
  return 0;
}
