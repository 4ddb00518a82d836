// Short records: against a naive writer, in buffers that touch an unmapped page, and wrong calls.
#include "support/fence.h"
#include "support/sample.h"

enum { RECORDS = 50, LONGEST = 40 };

static void round_trip(code_scheme_t scheme, shape_t shape, uint32_t order, int side) {
  size_t offsets[RECORDS + 1] = {0};
  for (size_t i = 0; i < RECORDS; i++) offsets[i + 1] = offsets[i] + random_below(LONGEST + 1);
  sample_t sample = sample_new(shape, scheme, order, offsets[RECORDS]);

  uint8_t expected[8 * RECORDS * LONGEST + 4] = {0}, length;
  uint64_t ends[RECORDS + 1] = {random_below(20)}, positions[RECORDS + 1] = {ends[0]}, codeword;
  put_bits(expected, order, 0, UINT64_MAX, (unsigned)ends[0]);
  for (size_t i = 0; i < RECORDS; i++) {
    ends[i + 1] = ends[i];
    for (size_t at = offsets[i]; at < offsets[i + 1]; at++) {
      CHECK_OK(code_codeword(sample.code, sample.symbols[at], &codeword, &length));
      put_bits(expected, order, ends[i + 1], codeword, length);
      ends[i + 1] += length;
    }
  }
  size_t size = (ends[RECORDS] + 7) / 8;
  fence_t out = fence_new(size, side), in = fence_copy(expected, size, side);
  memset(out.data, 0xff, size);
  CHECK_STATUS(code_encode_records(sample.code, sample.symbols, offsets, RECORDS, out.data,
                                   size - 1, positions),
               CODE_ERROR_CAPACITY);
  CHECK_EQ(positions[RECORDS], ends[RECORDS]);
  memset(positions + 1, 0, RECORDS * sizeof *positions);
  CHECK_OK(code_encode_records(sample.code, sample.symbols, offsets, RECORDS, out.data, size,
                               positions));
  CHECK(memcmp(out.data, expected, size) == 0 && memcmp(positions, ends, sizeof ends) == 0);

  // Place i of the fetch takes record 7 i mod RECORDS, which visits each record once.
  size_t places[RECORDS + 1] = {0};
  for (size_t i = 0; i < RECORDS; i++) {
    size_t record = 7 * i % RECORDS;
    positions[i] = ends[record];
    places[i + 1] = places[i] + offsets[record + 1] - offsets[record];
  }
  fence_t decoded = fence_new(sample.count * sizeof(uint32_t), side);
  uint32_t *symbols = decoded.data;
  CHECK_OK(code_decode_records(sample.code, in.data, size, positions, places, RECORDS, symbols));
  for (size_t i = 0; i < RECORDS; i++) {
    size_t record = 7 * i % RECORDS, bytes = (places[i + 1] - places[i]) * sizeof *symbols;
    CHECK_EQ(positions[i], ends[record + 1]);
    CHECK(memcmp(symbols + places[i], sample.symbols + offsets[record], bytes) == 0);
  }
  CHECK_STATUS(code_decode_records(sample.code, in.data, size - 1, ends, offsets, RECORDS, symbols),
               CODE_ERROR_TRUNCATED);
  fence_free(decoded);
  fence_free(in);
  fence_free(out);
  sample_free(sample);
}

// Checks that `call` fails with `status`, and that the message names the second record.
#define BLAMES_SECOND(call, status) \
  (CHECK_STATUS(call, status), CHECK(strstr(code_error_message(), "record 1")))

static void wrong_calls(void) {
  code_t *code;
  uint8_t lengths[] = {1, 2}, bytes[] = {0x30};
  uint32_t symbols[] = {0, 2};
  uint64_t positions[3] = {0};
  const size_t offsets[] = {0, 1, 2}, falling[] = {0, 2, 1};
  CHECK_OK(code_from_lengths(lengths, 2, CODE_SCHEME_CANONICAL_COMPACT, NULL, &code));

  BLAMES_SECOND(
      code_decode_records(code, bytes, 1, (uint64_t[]){0, 2}, offsets, 2, (uint32_t[2]){0}),
      CODE_ERROR_CORRUPT);
  BLAMES_SECOND(code_encode_records(code, symbols, offsets, 2, bytes, 1, positions),
                CODE_ERROR_SYMBOL);
  BLAMES_SECOND(code_encode_records(code, symbols, falling, 2, bytes, 1, positions),
                CODE_ERROR_ARGUMENT);
  BLAMES_SECOND(code_decode_records(code, bytes, 1, positions, falling, 2, symbols),
                CODE_ERROR_ARGUMENT);
  BLAMES_SECOND(code_decode_records(code, bytes, 1, (uint64_t[]){0, 9}, offsets, 2, symbols),
                CODE_ERROR_ARGUMENT);
  BLAMES_SECOND(code_decode_records(code, bytes, 1, (uint64_t[]){0, 8}, offsets, 2, symbols),
                CODE_ERROR_TRUNCATED);

  EACH_NULL(5, code_encode_records(ARG(0, code), ARG(1, symbols), ARG(2, offsets), 1, ARG(3, bytes),
                                   1, ARG(4, positions)));
  EACH_NULL(5, code_decode_records(ARG(0, code), ARG(1, bytes), 1, ARG(2, positions),
                                   ARG(3, offsets), 1, ARG(4, symbols)));
  size_t impossible = SIZE_MAX;
  CHECK_STATUS(code_encode_records(code, symbols, offsets, impossible, bytes, 1, positions),
               CODE_ERROR_ARGUMENT);
  CHECK_STATUS(code_decode_records(code, bytes, 1, positions, offsets, impossible, symbols),
               CODE_ERROR_ARGUMENT);
  CHECK_OK(code_encode_records(code, NULL, NULL, 0, NULL, 0, NULL));
  CHECK_OK(code_decode_records(code, NULL, 0, NULL, NULL, 0, NULL));
  code_free(code);
}

int main(void) {
  FOR_EACH_SCHEME(scheme) {
    for (shape_t shape = 0; shape < SHAPES; shape++) {
      round_trip(scheme, shape, CODE_MSB_FIRST, (int)random_below(2));
      round_trip(scheme, shape, CODE_LSB_FIRST, (int)random_below(2));
    }
  }
  wrong_calls();
  return 0;
}
