// A small gzip writer: how a C compressor uses prefixcode.
//
//     cc gzip.c $(pkg-config --cflags --libs prefixcode) -o small-gzip
//     ./small-gzip < file > file.gz
//
// Each block of the input gets its own optimal code. The library builds the code, writes the
// header that describes it, and writes the codewords; the container is ours. There is no search for
// matches: a full compressor would count lengths and distances too, and write them the same way.
#include <stdio.h>
#include <stdlib.h>

#include <prefixcode.h>

enum {
  BLOCK_SIZE = 1 << 16,
  END_OF_BLOCK = 256,
  DYNAMIC_CODES = 2,
  // A byte left from the block before, 3 bits, the header, and codewords of at most 15 bits.
  PACKED_SIZE = 2 + CODE_DEFLATE_HEADER_BOUND + 2 * (BLOCK_SIZE + 1)
};

static uint8_t packed[PACKED_SIZE];
static code_cursor_t cursor = {.position = 0, .bit_order = CODE_LSB_FIRST};

static void fail(const char *cause) {
  fprintf(stderr, "small-gzip: %s\n", cause);
  exit(EXIT_FAILURE);
}

static void check(code_status_t status) {
  if (status != CODE_OK) fail(code_error_message());
}

static void put_bits(uint64_t value, uint32_t count) {
  check(code_write_bits(&cursor, packed, sizeof packed, value, count));
}

static void put_symbol(const code_t *code, uint32_t symbol) {
  check(code_write_symbol(&cursor, packed, sizeof packed, code, symbol));
}

// Sends the whole bytes on. Blocks do not end on byte boundaries, so the bits after them stay.
static void flush(void) {
  size_t whole = (size_t)(cursor.position / 8);
  if (fwrite(packed, 1, whole, stdout) != whole || fflush(stdout) != 0) fail("cannot write");
  packed[0] = packed[whole];
  cursor.position %= 8;
}

static void put_block(const uint8_t *bytes, size_t size, int is_last) {
  uint64_t counts[256] = {0};
  code_t *literals, *distances;
  check(code_histogram_u8(bytes, size, counts, 256));
  check(code_deflate_build(counts, 256, NULL, 0, &literals, &distances));

  put_bits(is_last ? 1 : 0, 1);
  put_bits(DYNAMIC_CODES, 2);
  check(code_deflate_export(literals, distances, packed, sizeof packed, &cursor.position));
  for (size_t i = 0; i < size; i++) put_symbol(literals, bytes[i]);
  put_symbol(literals, END_OF_BLOCK);

  code_free(literals);
  code_free(distances);
}

static uint32_t update_crc(uint32_t crc, const uint8_t *bytes, size_t size) {
  crc = ~crc;
  for (size_t i = 0; i < size; i++) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xEDB88320u : 0);
  }
  return ~crc;
}

int main(void) {
  // RFC 1952: the magic number, DEFLATE, no flags, no time, no hints, an unknown system.
  static const uint8_t header[] = {0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 255};
  static uint8_t block[BLOCK_SIZE];
  uint32_t crc = 0, total = 0;

  for (size_t i = 0; i < sizeof header; i++) put_bits(header[i], 8);
  flush();
  do {
    size_t size = fread(block, 1, sizeof block, stdin);
    if (ferror(stdin)) fail("cannot read");
    crc = update_crc(crc, block, size);
    total += (uint32_t)size;
    put_block(block, size, feof(stdin));
    flush();
  } while (!feof(stdin));

  check(code_write_padding(&cursor, packed, sizeof packed, CODE_PAD_ZEROS));
  put_bits(crc, 32);
  put_bits(total, 32);
  flush();
  return EXIT_SUCCESS;
}
