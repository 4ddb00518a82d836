// The inline header against a naive coder and the library's cursor, in buffers that touch an
// unmapped page.
#include <prefixcode_inline.h>

#include "support/fence.h"
#include "support/sample.h"

enum { SYMBOLS = 200, LARGEST_ALPHABET = 1 << 16 };

static uint32_t values[LARGEST_ALPHABET];
static uint8_t extra_bits[LARGEST_ALPHABET];

static uint64_t *new_table(uint32_t kind, const code_t *code, const code_table_spec_t *spec) {
  size_t size;
  CHECK_STATUS(code_table_from_code(kind, code, spec, NULL, 0, &size), CODE_ERROR_CAPACITY);
  uint64_t *table = malloc(8 * size);
  CHECK_OK(code_table_from_code(kind, code, spec, table, size, &size));
  return table;
}

static uint64_t random_bits(uint32_t count) {
  uint64_t bits = random_below(UINT64_C(1) << 32) << 32 | random_below(UINT64_C(1) << 32);
  return count == 0 ? 0 : bits >> (64 - count);
}

// Every scheme's table reads and writes the stream that the naive coder made.
static void tables_hold_the_codewords(shape_t shape, code_scheme_t scheme, uint32_t order) {
  sample_t sample = sample_new(shape, scheme, order, SYMBOLS);
  code_table_spec_t spec = {.layout = CODE_TABLE_LAYOUT, .bit_order = order};
  uint64_t *table = new_table(CODE_DECODING_TABLE, sample.code, &spec);
  fence_t in = fence_copy(sample.stream, sample.size, FENCE_AFTER);
  code_reader_t reader = code_reader_at(in.data, sample.size, 0, order);
  for (size_t i = 0; i < sample.count; i++) {
    uint32_t symbol;
    CHECK_OK(code_get_value(&reader, table, &symbol));
    CHECK_EQ(symbol, sample.symbols[i]);
  }
  CHECK_EQ(code_reader_position(&reader), sample.bits);
  fence_free(in);
  free(table);

  if (shape != SHAPE_SPARSE) {
    table = new_table(CODE_ENCODING_TABLE, sample.code, &spec);
    fence_t out = fence_new(sample.size, FENCE_AFTER);
    memset(out.data, 0xFF, sample.size);
    code_writer_t writer = code_writer_at(out.data, sample.size, 0, order);
    for (size_t i = 0; i < sample.count; i++) {
      CHECK_OK(code_put_symbol(&writer, table, sample.symbols[i]));
    }
    CHECK(memcmp(out.data, sample.stream, sample.size) == 0);
    CHECK_STATUS(code_put_bits(&writer, 0, 8), CODE_ERROR_CAPACITY);
    CHECK_EQ(code_writer_position(&writer), sample.bits);
    fence_free(out);
    free(table);
  }
  sample_free(sample);
}

// Writes symbols with extra bits and raw bits, by the fast functions where they may be used, and
// compares the stream with the cursor's. Then reads it back in the same way.
static void both_forms_mix(shape_t shape, uint32_t order) {
  static uint8_t expected[SYMBOLS * 20 + 2];
  uint64_t extras[SYMBOLS], numbers[SYMBOLS];
  sample_t sample = sample_new(shape, CODE_SCHEME_CANONICAL_TABLE, order, SYMBOLS);
  code_table_spec_t spec = {CODE_TABLE_LAYOUT, order, 0, values, extra_bits, LARGEST_ALPHABET};
  uint64_t *encoding = new_table(CODE_ENCODING_TABLE, sample.code, &spec);
  uint64_t *decoding = new_table(CODE_DECODING_TABLE, sample.code, &spec);
  const uint64_t start = random_below(8);
  code_cursor_t cursor = {start, order};
  expected[0] = 0xFF;
  for (uint32_t i = 0; i < SYMBOLS; i++) {
    uint32_t count = extra_bits[sample.symbols[i]];
    CHECK_OK(code_write_symbol(&cursor, expected, sizeof expected, sample.code, sample.symbols[i]));
    CHECK_OK(
        code_write_bits(&cursor, expected, sizeof expected, extras[i] = random_bits(count), count));
    CHECK_OK(code_write_bits(&cursor, expected, sizeof expected, numbers[i] = random_bits(i % 65),
                             i % 65));
  }
  CHECK_OK(code_write_padding(&cursor, expected, sizeof expected, CODE_PAD_ONES));
  const size_t size = (size_t)(cursor.position / 8);
  const int symbols_are_short = code_longest(sample.code) + 32 <= CODE_FAST_BITS;

  fence_t buffer = fence_new(size, FENCE_AFTER);
  memset(buffer.data, 0xFF, size);
  code_writer_t writer = code_writer_at(buffer.data, size, start, order);
  for (uint32_t i = 0; i < SYMBOLS; i++) {
    uint32_t symbol = sample.symbols[i], value = values[symbol] + (uint32_t)extras[i];
    if (symbols_are_short && code_writer_margin(&writer) >= CODE_FAST_MARGIN && random_below(2)) {
      code_put_value_fast(&writer, encoding, symbol, value);
      code_flush_fast(&writer);
    } else {
      CHECK_OK(code_put_value(&writer, encoding, symbol, value));
    }
    CHECK_OK(code_put_bits(&writer, numbers[i], i % 65));
  }
  code_writer_pad(&writer, CODE_PAD_ONES);
  CHECK_EQ(code_writer_position(&writer), cursor.position);
  CHECK(memcmp(buffer.data, expected, size) == 0);

  code_reader_t reader = code_reader_at(buffer.data, size, start, order);
  for (uint32_t i = 0; i < SYMBOLS; i++) {
    uint32_t value;
    uint64_t number;
    if (symbols_are_short && code_reader_margin(&reader) >= CODE_FAST_MARGIN && random_below(2)) {
      code_refill_fast(&reader);
      value = code_get_value_fast(&reader, decoding);
    } else {
      CHECK_OK(code_get_value(&reader, decoding, &value));
    }
    CHECK_EQ(value, (uint32_t)(values[sample.symbols[i]] + extras[i]));
    CHECK_OK(code_get_bits(&reader, i % 65, &number));
    CHECK_EQ(number, numbers[i]);
  }
  code_reader_align(&reader);
  CHECK_EQ(code_reader_position(&reader), cursor.position);
  fence_free(buffer);
  free(encoding);
  free(decoding);
  sample_free(sample);
}

// On noise of every short size, the reader gives the cursor's symbols and then the cursor's fault.
static void faults_are_those_of_the_cursor(const code_t *code, uint32_t order, size_t *verdicts) {
  code_table_spec_t spec = {.layout = CODE_TABLE_LAYOUT, .bit_order = order};
  uint64_t *table = new_table(CODE_DECODING_TABLE, code, &spec);
  for (size_t round = 0; round < 240; round++) {
    uint8_t noise[12];
    size_t size = round % sizeof noise;
    for (size_t i = 0; i < size; i++) noise[i] = (uint8_t)(round % 5 ? random_bits(8) : 0xFF);
    fence_t in = fence_copy(noise, size, round % 7 ? FENCE_AFTER : FENCE_BEFORE);
    code_cursor_t cursor = {random_below(8 * size + 1), order};
    code_reader_t reader = code_reader_at(in.data, size, cursor.position, order);
    code_status_t status;
    do {
      uint32_t symbol, expected;
      status = code_read_symbol(&cursor, in.data, size, code, &expected);
      CHECK_STATUS(code_get_value(&reader, table, &symbol), status);
      CHECK_EQ(symbol, expected);
      CHECK_EQ(code_reader_position(&reader), cursor.position);
    } while (status == CODE_OK);
    verdicts[status == CODE_ERROR_CORRUPT]++;
    fence_free(in);
  }
  free(table);
}

static void incomplete_codes(uint32_t order) {
  static const uint8_t lengths[] = {2, 3, 0, 12, 30, 64};
  static const uint64_t bits[] = {3, 1, 0, 0x7FF, 0x2FFFFFFF, UINT64_MAX >> 3};
  size_t verdicts[2] = {0, 0};
  for (size_t count = 0; count <= COUNT(lengths); count++) {
    code_t *canonical, *given;
    CHECK_OK(code_from_lengths(lengths, count, CODE_SCHEME_CANONICAL_TABLE, NULL, &canonical));
    CHECK_OK(code_from_codewords(bits, lengths, count, NULL, &given));
    faults_are_those_of_the_cursor(canonical, order, verdicts);
    faults_are_those_of_the_cursor(given, order, verdicts);
    code_free(canonical);
    code_free(given);
  }
  CHECK(verdicts[0] > 100 && verdicts[1] > 100);
}

static void a_lone_symbol_and_wrong_calls(uint32_t order) {
  static const uint8_t lengths[] = {0, 1, 0};
  const code_table_spec_t spec = {CODE_TABLE_LAYOUT, order, 1, NULL, NULL, 0};
  uint64_t encoding[8], decoding[8], number;
  uint32_t value;
  size_t written;
  CHECK_OK(code_table_from_lengths(CODE_ENCODING_TABLE, lengths, 3, &spec, encoding, 8, &written));
  CHECK_OK(code_table_from_lengths(CODE_DECODING_TABLE, lengths, 3, &spec, decoding, 8, &written));

  code_writer_t writer = code_writer_at(NULL, 0, 0, order);
  CHECK_OK(code_put_symbol(&writer, encoding, 1));
  CHECK_STATUS(code_put_symbol(&writer, encoding, 0), CODE_ERROR_SYMBOL);
  CHECK_STATUS(code_put_symbol(&writer, encoding, 3), CODE_ERROR_SYMBOL);
  CHECK_STATUS(code_put_symbol(&writer, decoding, 1), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(code_put_value(&writer, encoding, 1, 2), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(code_put_bits(&writer, 4, 2), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(code_put_bits(&writer, 0, 65), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(code_put_bits(&writer, 0, 1), CODE_ERROR_CAPACITY);
  CHECK_EQ(code_writer_position(&writer), 0);

  code_reader_t reader = code_reader_at(NULL, 0, 0, order);
  CHECK_OK(code_get_value(&reader, decoding, &value));
  CHECK_EQ(value, 1);
  CHECK_STATUS(code_get_value(&reader, encoding, &value), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(code_get_bits(&reader, 1, &number), CODE_ERROR_TRUNCATED);
  reader = code_reader_at(lengths, 3, 100, !order);
  CHECK_EQ(code_reader_position(&reader), 24);
  CHECK_STATUS(code_get_value(&reader, decoding, &value), CODE_ERROR_ARGUMENT);
}

int main(void) {
  for (size_t i = 0; i < LARGEST_ALPHABET; i++) {
    values[i] = (uint32_t)random_bits(32);
    extra_bits[i] = (uint8_t)random_below(33);
  }
  for (uint32_t order = CODE_MSB_FIRST; order <= CODE_LSB_FIRST; order++) {
    for (shape_t shape = SHAPE_BYTES; shape < SHAPES; shape++) {
      FOR_EACH_SCHEME(scheme) tables_hold_the_codewords(shape, scheme, order);
      for (int round = 0; round < 4 && shape != SHAPE_SPARSE; round++) both_forms_mix(shape, order);
    }
    incomplete_codes(order);
    a_lone_symbol_and_wrong_calls(order);
  }
  return 0;
}
