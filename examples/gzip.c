// A small gzip writer: how a C compressor uses prefixcode.
//
//     cc -O2 gzip.c $(pkg-config --cflags --libs prefixcode) -o small-gzip
//     ./small-gzip [BLOCK_SIZE] < file > file.gz
//
// Each block of the input, 4,096 bytes by default, gets its own Huffman code. The library turns the
// counts into a table in our memory and writes the header that describes it, and the inline header
// writes the codewords inside our own loop. The container is ours. There is no search for matches:
// a full compressor would count lengths and distances too, and write them with code_put_value_fast.
#include <prefixcode_inline.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { STORED = 0, FIXED_CODES = 1, DYNAMIC_CODES = 2 };
enum {
  END_OF_BLOCK = 256,
  SYMBOLS = 257,
  LONGEST_CODEWORD = 15,
  DEFAULT_BLOCK_SIZE = 4096,
  LARGEST_BLOCK = 65535,  // the most that a stored block holds
  TABLE_ROOM = CODE_ENCODING_TABLE_ROOM(288),
  // The output is sent on once it has this many bytes.
  FLUSH_SIZE = 1 << 16,
  // A block is stored if coding would make it larger, so it never takes much more than its size.
  // That leaves the fast functions their margin, and the trailer its room.
  PACKED_SIZE = FLUSH_SIZE + CODE_DEFLATE_HEADER_BOUND + LARGEST_BLOCK + 4 * CODE_FAST_MARGIN
};

static const code_table_spec_t spec = {.layout = CODE_TABLE_LAYOUT, .bit_order = CODE_LSB_FIRST};
static uint8_t fixed_lengths[288];
static uint64_t fixed_table[TABLE_ROOM];

static uint8_t packed[PACKED_SIZE];
static uint64_t position;  // the bits of `packed` that have been written

static void fail(const char *cause) {
  fprintf(stderr, "small-gzip: %s\n", cause);
  exit(EXIT_FAILURE);
}

static void check(code_status_t status) {
  if (status != CODE_OK) fail(code_error_message());
}

static void put_bits(uint64_t number, uint32_t count) {
  code_writer_t writer = code_writer_at(packed, sizeof packed, position, CODE_LSB_FIRST);
  code_status_t status = code_put_bits(&writer, number, count);
  if (status != CODE_OK) fail(code_status_text(status));
  position += count;
}

static void pad_to_byte(void) { put_bits(0, (uint32_t)(8 - position % 8) % 8); }

// Sends the whole bytes on. Blocks do not end on byte boundaries, so the bits after them stay.
static void flush_output(void) {
  size_t whole = (size_t)(position / 8);
  if (fwrite(packed, 1, whole, stdout) != whole) fail("cannot write the output");
  packed[0] = packed[whole];
  position %= 8;
}

// Writes the bytes and the end of the block. Three codewords of 15 bits fit between two flushes.
static void put_codewords(const uint64_t *table, const uint8_t *bytes, size_t size) {
  code_writer_t writer = code_writer_at(packed, sizeof packed, position, CODE_LSB_FIRST);
  for (; size >= 3; bytes += 3, size -= 3) {
    code_put_symbol_fast(&writer, table, bytes[0]);
    code_put_symbol_fast(&writer, table, bytes[1]);
    code_put_symbol_fast(&writer, table, bytes[2]);
    code_flush_fast(&writer);
  }
  for (size_t i = 0; i < size; i++) code_put_symbol_fast(&writer, table, bytes[i]);
  code_put_symbol_fast(&writer, table, END_OF_BLOCK);
  code_flush_fast(&writer);
  position = code_writer_position(&writer);
}

static void put_stored(const uint8_t *bytes, size_t size) {
  pad_to_byte();
  put_bits(size, 16);
  put_bits(size ^ 0xFFFF, 16);
  memcpy(packed + position / 8, bytes, size);
  position += 8 * size;
}

static uint64_t coded_bits(const uint64_t *counts, const uint8_t *lengths) {
  uint64_t bits = 0;
  for (size_t symbol = 0; symbol < SYMBOLS; symbol++) bits += counts[symbol] * lengths[symbol];
  return bits;
}

// Writes the block in whichever of DEFLATE's three ways is shortest.
static void put_block(const uint8_t *bytes, size_t size, int is_last) {
  // No distance is ever used. An empty code would be valid, but some unzip programs are reported to
  // refuse it, so we list two 1-bit codewords, as zlib does.
  static const uint8_t distance_lengths[2] = {1, 1};
  uint64_t counts[SYMBOLS] = {[END_OF_BLOCK] = 1}, table[TABLE_ROOM];
  uint8_t lengths[SYMBOLS];
  size_t written;
  check(code_histogram_u8(bytes, size, counts, SYMBOLS));
  check(code_table_from_counts(CODE_ENCODING_TABLE, counts, SYMBOLS, LONGEST_CODEWORD, lengths,
                               &spec, table, TABLE_ROOM, &written));

  // Writing the header is the way to learn its size. If another type wins, we go back over it.
  put_bits(is_last ? 1 : 0, 1);
  uint64_t type_position = position;
  put_bits(DYNAMIC_CODES, 2);
  check(code_deflate_write_lengths(lengths, SYMBOLS, distance_lengths, 2, packed, sizeof packed,
                                   &position));
  uint64_t dynamic_end = position + coded_bits(counts, lengths);
  uint64_t fixed_end = type_position + 2 + coded_bits(counts, fixed_lengths);
  uint64_t stored_end = (type_position + 2 + 7) / 8 * 8 + 32 + 8 * size;

  if (dynamic_end < fixed_end && dynamic_end < stored_end) {
    put_codewords(table, bytes, size);
  } else if (fixed_end < stored_end) {
    position = type_position;
    put_bits(FIXED_CODES, 2);
    put_codewords(fixed_table, bytes, size);
  } else {
    position = type_position;
    put_bits(STORED, 2);
    put_stored(bytes, size);
  }
}

// RFC 1951, section 3.2.6.
static void fill_fixed_table(void) {
  size_t written;
  memset(fixed_lengths, 8, 288);
  memset(fixed_lengths + 144, 9, 256 - 144);
  memset(fixed_lengths + 256, 7, 280 - 256);
  check(code_table_from_lengths(CODE_ENCODING_TABLE, fixed_lengths, 288, &spec, fixed_table,
                                TABLE_ROOM, &written));
}

static size_t parse_block_size(int argc, char **argv) {
  char *end;
  if (argc < 2) return DEFAULT_BLOCK_SIZE;
  unsigned long size = strtoul(argv[1], &end, 10);
  if (argc > 2 || *end != '\0' || size < 1 || size > LARGEST_BLOCK) {
    fail("usage: small-gzip [BLOCK_SIZE] < file > file.gz, with a size of 1 to 65535");
  }
  return size;
}

int main(int argc, char **argv) {
  // RFC 1952: the magic number, DEFLATE, no flags, no time, no hints, an unknown system.
  static const uint8_t header[] = {0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 255};
  static uint8_t block[LARGEST_BLOCK];
  static char read_ahead[1 << 16];
  size_t block_size = parse_block_size(argc, argv);
  uint32_t crc = 0, total = 0;
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
#endif
  setvbuf(stdin, read_ahead, _IOFBF, sizeof read_ahead);
  fill_fixed_table();

  for (size_t i = 0; i < sizeof header; i++) put_bits(header[i], 8);
  for (int is_last = 0; !is_last;) {
    size_t size = fread(block, 1, block_size, stdin);
    is_last = ungetc(getc(stdin), stdin) == EOF;
    if (ferror(stdin)) fail("cannot read the input");
    crc = code_crc32(crc, block, size);
    total += (uint32_t)size;
    put_block(block, size, is_last);
    if (position / 8 >= FLUSH_SIZE) flush_output();
  }
  pad_to_byte();
  put_bits(crc, 32);
  put_bits(total, 32);
  flush_output();
  if (fflush(stdout) != 0) fail("cannot write the output");
  return EXIT_SUCCESS;
}
