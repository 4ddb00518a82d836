// Zstandard against libzstd: we read the table of a block that it wrote and decode the literals,
// and it decodes frames under our tables, in both forms of description.
#include <string.h>
#include <zstd.h>

#include "support/check.h"

enum { ROOM = 1 << 14, COMPRESSED = 2, LARGEST_FSE = 127 };

static uint8_t plain[ROOM], frame[ROOM], decoded[ROOM], stream[ROOM];
// How many descriptions were compressed with FSE, and how many direct.
static size_t forms[2];

static uint64_t get_bits(code_cursor_t *cursor, uint32_t count) {
  uint64_t value;
  CHECK_OK(code_read_bits(cursor, frame, ROOM, count, &value));
  return value;
}

static void put_bits(code_cursor_t *cursor, uint64_t value, uint32_t count) {
  CHECK_OK(code_write_bits(cursor, frame, ROOM, value, count));
}

static void copy_reversed(uint8_t *to, const uint8_t *from, size_t size) {
  for (size_t i = 0; i < size; i++) to[i] = from[size - 1 - i];
}

static void read_stream(const code_t *code, const uint8_t *in, size_t size, uint8_t *out,
                        size_t count) {
  code_cursor_t cursor = {0, CODE_MSB_FIRST};
  copy_reversed(stream, in, size);
  for (uint64_t bit = 0; bit == 0;) CHECK_OK(code_read_bits(&cursor, stream, size, 1, &bit));
  for (size_t i = 0; i < count; i++) {
    uint32_t symbol;
    CHECK_OK(code_read_symbol(&cursor, stream, size, code, &symbol));
    out[i] = (uint8_t)symbol;
  }
  CHECK_EQ(cursor.position, 8 * size);
}

static size_t write_stream(const code_t *code, const uint8_t *in, size_t count, uint8_t *out) {
  code_cursor_t cursor = {0, CODE_MSB_FIRST};
  uint8_t lengths[256];
  size_t alphabet, bits = 0;
  CHECK_OK(code_lengths(code, lengths, sizeof lengths, &alphabet));
  for (size_t i = 0; i < count; i++) bits += lengths[in[i]];
  CHECK_OK(code_write_bits(&cursor, stream, ROOM, 1, (uint32_t)(8 - bits % 8)));
  for (size_t i = 0; i < count; i++)
    CHECK_OK(code_write_symbol(&cursor, stream, ROOM, code, in[i]));
  copy_reversed(out, stream, bits / 8 + 1);
  return bits / 8 + 1;
}

// Compresses `count` skewed bytes in which libzstd finds no match, so all are literals.
static void compress(size_t count, uint64_t alphabet) {
  ZSTD_CCtx *context = ZSTD_createCCtx();
  for (size_t i = 0; i < count; i++) plain[i] = (uint8_t)random_below(1 + random_below(alphabet));
  ZSTD_CCtx_setParameter(context, ZSTD_c_compressionLevel, 1);
  ZSTD_CCtx_setParameter(context, ZSTD_c_minMatch, 7);
  ZSTD_CCtx_setParameter(context, ZSTD_c_contentSizeFlag, 0);
  CHECK(!ZSTD_isError(ZSTD_compress2(context, frame, ROOM, plain, count)));
  ZSTD_freeCCtx(context);
}

static void we_read_the_literals_of_libzstd(size_t count, uint64_t alphabet) {
  // The frame's header takes 6 bytes, and the block's 3.
  code_cursor_t cursor = {8 * 9, CODE_LSB_FIRST};
  compress(count, alphabet);
  CHECK_EQ(frame[6] >> 1 & 3, COMPRESSED);
  CHECK_EQ(get_bits(&cursor, 2), COMPRESSED);
  uint32_t layout = (uint32_t)get_bits(&cursor, 2), width = layout < 2 ? 10 : 6 + 4 * layout;
  CHECK_EQ(get_bits(&cursor, width), count);
  size_t size = get_bits(&cursor, width), consumed;
  const uint8_t *in = frame + cursor.position / 8, *end = in + size;

  code_t *code;
  forms[in[0] > LARGEST_FSE]++;
  CHECK_OK(code_zstd_import(in, size, &consumed, &code));
  cursor.position += 8 * consumed;
  in += consumed;
  // One stream, or four after the sizes of the first three.
  size_t done = 0, quarter = (count + 3) / 4;
  if (layout > 0) in += 6;
  for (; layout > 0 && done < 3 * quarter; done += quarter, in += size) {
    size = get_bits(&cursor, 16);
    read_stream(code, in, size, decoded + done, quarter);
  }
  read_stream(code, in, (size_t)(end - in), decoded + done, count - done);
  CHECK(memcmp(decoded, plain, count) == 0);
  code_free(code);
}

// Writes a frame of one block without matches, whose literals are each used symbol in turn.
static void libzstd_decodes_our_frame(const uint64_t *weights, size_t alphabet) {
  enum { HEADERS = 12, COUNT = 600 };
  code_t *code;
  size_t size;
  for (size_t i = 0, symbol = 0; i < COUNT; symbol = (symbol + 1) % alphabet) {
    if (weights[symbol] > 0) plain[i++] = (uint8_t)symbol;
  }
  CHECK_OK(code_zstd_build(weights, alphabet, &code));
  CHECK_OK(code_zstd_export(code, decoded, 128, &size));
  forms[decoded[0] > LARGEST_FSE]++;
  size += write_stream(code, plain, COUNT, decoded + size);
  code_free(code);

  code_cursor_t cursor = {0, CODE_LSB_FIRST};
  put_bits(&cursor, ZSTD_MAGICNUMBER, 32);
  put_bits(&cursor, 0x3800, 16);  // no options, and a window of 128 KiB
  put_bits(&cursor, 1 | COMPRESSED << 1 | (3 + size + 1) << 3, 24);
  put_bits(&cursor, COMPRESSED | COUNT << 4 | size << 14, 24);
  memcpy(frame + HEADERS, decoded, size);
  frame[HEADERS + size] = 0;  // the number of matches
  CHECK_EQ(ZSTD_decompress(decoded, ROOM, frame, HEADERS + size + 1), COUNT);
  CHECK(memcmp(decoded, plain, COUNT) == 0);
}

static void check_that_both_forms_came_up(void) {
  CHECK(forms[0] > 0 && forms[1] > 0);
  forms[0] = forms[1] = 0;
}

int main(void) {
  we_read_the_literals_of_libzstd(200, 12);
  we_read_the_literals_of_libzstd(250, 40);
  for (uint64_t alphabet = 64; alphabet <= 256; alphabet += 16) {
    we_read_the_literals_of_libzstd(40 * alphabet, alphabet);
  }
  check_that_both_forms_came_up();

  uint64_t weights[256];
  for (size_t alphabet = 1; alphabet <= 256; alphabet += under_valgrind() ? 51 : 1) {
    for (size_t i = 0; i < alphabet; i++) weights[i] = 1;
    libzstd_decodes_our_frame(weights, alphabet);
    for (size_t i = 1; i < alphabet; i++)
      weights[i] = random_below(5) << random_below(1 + alphabet % 16);
    libzstd_decodes_our_frame(weights, alphabet);
    for (size_t i = 0; i < alphabet; i++) weights[i] = i + 1 == alphabet;
    libzstd_decodes_our_frame(weights, alphabet);
  }
  check_that_both_forms_came_up();
  return 0;
}
