// Frames: three widths of symbol, one after another, under other codes, and damaged.
#include "support/sample.h"

enum { SYMBOLS = 300, ROOM = 8 * SYMBOLS + 1000 };
static uint8_t frame[2 * ROOM], other[ROOM];
static uint32_t decoded[SYMBOLS];
static size_t size, consumed, produced;

static code_status_t decode(const code_t *code, size_t bytes) {
  return code_frame_decode(code, frame, bytes, &consumed, decoded, SYMBOLS, &produced);
}

static void widths(const sample_t *sample) {
  uint16_t shorts[SYMBOLS];
  uint8_t bytes[SYMBOLS];
  size_t written;
  CHECK_OK(code_frame_decode_u16(sample->code, frame, size, &consumed, shorts, SYMBOLS, &produced));
  CHECK(consumed == size && produced == SYMBOLS);
  CHECK_OK(code_frame_decode_u8(sample->code, frame, size, &consumed, bytes, SYMBOLS, &produced));
  CHECK(consumed == size && produced == SYMBOLS);
  for (size_t i = 0; i < SYMBOLS; i++)
    CHECK(shorts[i] == sample->symbols[i] && bytes[i] == sample->symbols[i]);
  CHECK_OK(code_frame_encode_u16(sample->code, shorts, SYMBOLS, other, ROOM, &written));
  CHECK(written == size && memcmp(other, frame, size) == 0);
  CHECK_OK(code_frame_encode_u8(sample->code, bytes, SYMBOLS, other, ROOM, &written));
  CHECK(written == size && memcmp(other, frame, size) == 0);
}

static void sizes(const sample_t *sample) {
  size_t frame_size, count, second;
  CHECK(size <= code_frame_bound(sample->code, SYMBOLS));
  CHECK_OK(code_frame_info(frame, CODE_FRAME_HEADER_SIZE, &frame_size, &count));
  CHECK(frame_size == size && count == SYMBOLS);
  CHECK_STATUS(code_frame_info(frame, CODE_FRAME_HEADER_SIZE - 1, &frame_size, &count),
               CODE_ERROR_TRUNCATED);
  CHECK_STATUS(code_frame_decode(sample->code, frame, size, &consumed, NULL, 0, &produced),
               CODE_ERROR_CAPACITY);
  CHECK(consumed == 0 && produced == SYMBOLS);

  CHECK_OK(code_frame_encode(sample->code, NULL, 0, frame + size, ROOM, &second));
  CHECK_OK(decode(sample->code, size + second));
  CHECK(consumed == size && produced == SYMBOLS);
  CHECK_OK(code_frame_decode(sample->code, frame + size, second, &consumed, NULL, 0, &produced));
  CHECK(consumed == second && produced == 0);
}

static void other_codes(const sample_t *sample, code_scheme_t scheme) {
  code_t *same, *different;
  CHECK_OK(code_convert(sample->code, CODE_SCHEME_TREE, &same));
  CHECK_OK(decode(same, size));
  CHECK(memcmp(decoded, sample->symbols, sizeof decoded) == 0);
  CHECK_OK(sample_code(SHAPE_DEEP, scheme, CODE_MSB_FIRST, &different));
  CHECK_STATUS(decode(different, size), CODE_ERROR_CORRUPT);
  code_free(same);
  code_free(different);
}

static void damage(const sample_t *sample) {
  for (size_t at = 0; at < size; at += under_valgrind() ? 7 : 1) {
    CHECK_STATUS(decode(sample->code, at), CODE_ERROR_TRUNCATED);
    uint8_t bit = (uint8_t)(1 << random_below(8));
    frame[at] ^= bit;
    CHECK(decode(sample->code, size) != CODE_OK);
    frame[at] ^= bit;
  }
}

static void a_symbol_too_wide_is_refused(code_scheme_t scheme) {
  const uint32_t symbols[] = {1, 70000};
  const uint64_t weights[] = {1, 1};
  uint16_t shorts[2];
  code_t *code;
  CHECK_OK(code_build_sparse(symbols, weights, 2, scheme, NULL, &code));
  CHECK_OK(code_frame_encode(code, symbols, 2, frame, ROOM, &size));
  CHECK(code_frame_decode_u16(code, frame, size, &consumed, shorts, 2, &produced) != CODE_OK);
  CHECK(code_frame_decode_u8(code, frame, size, &consumed, other, 2, &produced) != CODE_OK);
  code_free(code);
}

int main(void) {
  FOR_EACH_SCHEME(scheme) {
    sample_t sample = sample_new(SHAPE_BYTES, scheme, CODE_MSB_FIRST, SYMBOLS);
    CHECK_OK(code_frame_encode(sample.code, sample.symbols, SYMBOLS, frame, ROOM, &size));
    widths(&sample);
    sizes(&sample);
    other_codes(&sample, scheme);
    damage(&sample);
    sample_free(sample);
    a_symbol_too_wide_is_refused(scheme);
  }
  return 0;
}
