// The cursor: symbols with raw bits between, from any bit offset, against a naive writer.
#include "support/fence.h"
#include "support/sample.h"

enum { STEPS = 60 };

static void put_number(uint8_t *out, uint32_t order, uint64_t at, uint64_t value, unsigned count) {
  if (order == CODE_MSB_FIRST) put_bits(out, order, at, value, count);
  else for (unsigned i = 0; i < count; i++) put_bits(out, order, at + i, value >> i & 1, 1);
}

static void mixed(code_scheme_t scheme, shape_t shape, uint32_t order, int side) {
  sample_t sample = sample_new(shape, scheme, order, STEPS);
  uint8_t expected[16 * STEPS + 4] = {0}, length;
  uint64_t start = random_below(20), end = start, values[STEPS], codeword, value;
  uint32_t counts[STEPS], padding = (uint32_t)random_below(2), symbol;
  put_bits(expected, order, 0, UINT64_MAX, (unsigned)start);
  for (size_t i = 0; i < STEPS; i++) {
    counts[i] = (uint32_t)random_below(65);
    values[i] = counts[i] ? random_below(UINT64_MAX) >> (64 - counts[i]) : 0;
    put_number(expected, order, end, values[i], counts[i]);
    CHECK_OK(code_codeword(sample.code, sample.symbols[i], &codeword, &length));
    put_bits(expected, order, end + counts[i], codeword, length);
    end += counts[i] + length;
  }
  size_t size = (end + 7) / 8;
  if (padding == CODE_PAD_ONES) put_bits(expected, order, end, UINT64_MAX, 8 * size - end);

  fence_t out = fence_new(size, side), in = fence_copy(expected, size, side);
  memset(out.data, 0xff, size);
  code_cursor_t writer = {start, order}, reader = {start, order};
  for (size_t i = 0; i < STEPS; i++) {
    CHECK_OK(code_write_bits(&writer, out.data, size, values[i], counts[i]));
    CHECK_OK(code_write_symbol(&writer, out.data, size, sample.code, sample.symbols[i]));
    CHECK_OK(code_read_bits(&reader, in.data, size, counts[i], &value));
    CHECK_OK(code_read_symbol(&reader, in.data, size, sample.code, &symbol));
    CHECK(value == values[i] && symbol == sample.symbols[i] && reader.position == writer.position);
  }
  CHECK_OK(code_write_padding(&writer, out.data, size, padding));
  CHECK_EQ(writer.position, 8 * size);
  CHECK(memcmp(out.data, expected, size) == 0);

  // At the end, every call fails and leaves the cursor where it is.
  CHECK_STATUS(code_read_bits(&reader, in.data, size, 8, &value), CODE_ERROR_TRUNCATED);
  CHECK_EQ(reader.position, end);
  CHECK_STATUS(code_read_symbol(&writer, in.data, size, sample.code, &symbol),
               CODE_ERROR_TRUNCATED);
  CHECK_STATUS(code_write_bits(&writer, out.data, size, 0, 1), CODE_ERROR_CAPACITY);
  CHECK_STATUS(code_write_symbol(&writer, out.data, size, sample.code, sample.symbols[0]),
               CODE_ERROR_CAPACITY);
  CHECK_EQ(writer.position, 8 * size);
  writer.position = UINT64_MAX;
  CHECK(code_read_bits(&writer, in.data, size, 1, &value) != CODE_OK);
  CHECK(code_write_bits(&writer, out.data, size, 0, 1) != CODE_OK);
  writer.position = 0;
  CHECK_STATUS(code_write_symbol(&writer, out.data, size, sample.code, 5000), CODE_ERROR_SYMBOL);
  fence_free(in);
  fence_free(out);
  sample_free(sample);
}

int main(void) {
  FOR_EACH_SCHEME(scheme) {
    for (shape_t shape = 0; shape < SHAPES; shape++) {
      mixed(scheme, shape, CODE_MSB_FIRST, (int)random_below(2));
      mixed(scheme, shape, CODE_LSB_FIRST, (int)random_below(2));
    }
  }
  return 0;
}
