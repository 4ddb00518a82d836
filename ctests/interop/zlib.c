// DEFLATE against zlib: each reads the blocks that the other wrote, and both judge damaged headers
// alike.
#include <string.h>
#include <zlib.h>

#include "support/check.h"

enum { ROOM = 1 << 16, END_OF_BLOCK = 256, STORED = 0, FIXED = 1, DYNAMIC = 2 };

static uint8_t plain[ROOM], packed[ROOM], unpacked[ROOM];
static size_t packed_size;
static code_cursor_t cursor;

// What a length or distance symbol stands for: `base` plus a number of `bits` bits.
typedef struct {
  uint32_t base, bits;
} range_t;

static range_t length_range(uint32_t symbol) {
  uint32_t index = symbol - 257, bits = index < 8 ? 0 : index / 4 - 1;
  if (symbol == 285) return (range_t){258, 0};
  return (range_t){3 + (index < 8 ? index : (4 + index % 4) << bits), bits};
}

static range_t distance_range(uint32_t symbol) {
  uint32_t bits = symbol < 4 ? 0 : symbol / 2 - 1;
  return (range_t){1 + (symbol < 4 ? symbol : (2 + symbol % 2) << bits), bits};
}

static size_t copy_match(uint8_t *text, size_t size, size_t length, size_t distance) {
  CHECK(distance <= size && size + length <= ROOM);
  for (size_t end = size + length; size < end; size++) text[size] = text[size - distance];
  return size;
}

static void put_bits(uint64_t value, uint32_t count) {
  CHECK_OK(code_write_bits(&cursor, packed, ROOM, value, count));
}

static void put_symbol(const code_t *code, uint32_t symbol) {
  CHECK_OK(code_write_symbol(&cursor, packed, ROOM, code, symbol));
}

// Writes `symbol` and random extra bits, and gives the number that they stand for.
static size_t put_in_range(const code_t *code, uint32_t symbol, range_t range) {
  uint64_t extra = random_below((uint64_t)1 << range.bits);
  put_symbol(code, symbol);
  put_bits(extra, range.bits);
  return range.base + extra;
}

static uint32_t get_bits(uint32_t count) {
  uint64_t value;
  CHECK_OK(code_read_bits(&cursor, packed, packed_size, count, &value));
  return (uint32_t)value;
}

static uint32_t get_symbol(const code_t *code) {
  uint32_t symbol;
  CHECK_OK(code_read_symbol(&cursor, packed, packed_size, code, &symbol));
  return symbol;
}

// Appends a block to `packed` and its text to `plain`. It uses every symbol that has a weight, and
// the weights are skewed enough to reach the limit of 15 bits.
static size_t write_block(size_t size, uint32_t distance_count, int is_last) {
  uint64_t literal_weights[286], distance_weights[30];
  code_t *literals, *distances;
  uint32_t literal_count = distance_count > 0 ? 286 : 256;
  for (size_t i = 0; i < 286; i++) literal_weights[i] = random_below(4) << random_below(24);
  for (size_t i = 0; i < 30; i++) distance_weights[i] = (uint64_t)1 << random_below(24);
  CHECK_OK(code_deflate_build(literal_weights, literal_count, distance_weights, distance_count,
                              &literals, &distances));
  CHECK_EQ(code_longest(literals), 15);

  put_bits((uint64_t)is_last, 1);
  put_bits(DYNAMIC, 2);
  CHECK_OK(code_deflate_export(literals, distances, packed, ROOM, &cursor.position));
  for (uint32_t symbol = 0; symbol < literal_count; symbol++) {
    if (literal_weights[symbol] == 0 || symbol == END_OF_BLOCK) continue;
    if (symbol < END_OF_BLOCK) {
      put_symbol(literals, plain[size++] = (uint8_t)symbol);
      continue;
    }
    uint32_t far = (uint32_t)random_below(distance_count);
    while (distance_range(far + 1).base > size) far--;
    size_t length = put_in_range(literals, symbol, length_range(symbol));
    size = copy_match(plain, size, length, put_in_range(distances, far, distance_range(far)));
  }
  put_symbol(literals, END_OF_BLOCK);
  code_free(literals);
  code_free(distances);
  return size;
}

// Runs zlib on the first `size` bytes of `packed`, and gives its status.
static int run_inflate(size_t size, int flush, z_stream *stream) {
  *stream = (z_stream){.next_in = packed, .avail_in = (uInt)size};
  stream->next_out = unpacked;
  stream->avail_out = ROOM;
  CHECK_EQ(inflateInit2(stream, -15), Z_OK);
  int status = inflate(stream, flush);
  inflateEnd(stream);
  return status;
}

static void zlib_inflates_our_blocks(void) {
  static const uint32_t distance_counts[] = {0, 1, 2, 30, 30, 17, 0, 30, 1, 30, 30, 30};
  size_t size = 0;
  z_stream stream;
  cursor = (code_cursor_t){0, CODE_LSB_FIRST};
  for (size_t i = 0; i < COUNT(distance_counts); i++) {
    size = write_block(size, distance_counts[i], i + 1 == COUNT(distance_counts));
  }
  CHECK_EQ(run_inflate((size_t)(cursor.position + 7) / 8, Z_FINISH, &stream), Z_STREAM_END);
  CHECK_EQ(stream.total_out, size);
  CHECK(memcmp(unpacked, plain, size) == 0);
}

static size_t read_block(size_t size, uint32_t type) {
  code_t *literals, *distances;
  if (type == FIXED) {
    CHECK_OK(code_deflate_fixed(&literals, &distances));
  } else {
    CHECK_EQ(type, DYNAMIC);
    CHECK_OK(code_deflate_import(packed, packed_size, &cursor.position, &literals, &distances));
  }
  for (uint32_t symbol; (symbol = get_symbol(literals)) != END_OF_BLOCK;) {
    if (symbol < END_OF_BLOCK) {
      unpacked[size++] = (uint8_t)symbol;
      continue;
    }
    size_t length = length_range(symbol).base + get_bits(length_range(symbol).bits);
    range_t distance = distance_range(get_symbol(distances));
    size = copy_match(unpacked, size, length, distance.base + get_bits(distance.bits));
  }
  code_free(literals);
  code_free(distances);
  return size;
}

static void we_decode_the_blocks_of_zlib(int strategy, uint32_t expected_type) {
  size_t size = 0, decoded = 0, blocks_of_type = 0;
  while (size < 20000) {
    plain[size++] = (uint8_t)(random_below(1 + random_below(1 + random_below(256))));
    if (random_below(20) == 0)
      size = copy_match(plain, size, random_below(40), 1 + random_below(size));
  }
  // Little memory makes zlib write many blocks, which start at any bit of a byte.
  z_stream stream = {
      .next_in = plain, .avail_in = (uInt)size, .next_out = packed, .avail_out = ROOM};
  CHECK_EQ(deflateInit2(&stream, 6, Z_DEFLATED, -15, 4, strategy), Z_OK);
  CHECK_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
  packed_size = stream.total_out;
  deflateEnd(&stream);

  cursor = (code_cursor_t){0, CODE_LSB_FIRST};
  for (uint32_t is_last = 0; !is_last;) {
    is_last = get_bits(1);
    uint32_t type = get_bits(2);
    blocks_of_type += type == expected_type;
    if (type != STORED) {
      decoded = read_block(decoded, type);
      continue;
    }
    cursor.position = (cursor.position + 7) / 8 * 8;
    for (uint32_t left = get_bits(32) & 0xFFFF; left > 0; left--)
      unpacked[decoded++] = (uint8_t)get_bits(8);
  }
  CHECK(blocks_of_type > 4);
  CHECK_EQ((cursor.position + 7) / 8, packed_size);
  CHECK_EQ(decoded, size);
  CHECK(memcmp(unpacked, plain, size) == 0);
}

// Flips each bit of a header in turn. Z_TREES stops zlib at the end of the header. Reading into
// flat tables must give the same verdict and the same position as importing does.
static void we_judge_headers_as_zlib_does(void) {
  static uint64_t tables[2][CODE_DEFLATE_TABLE_ROOM];
  const code_table_spec_t spec = {.layout = CODE_TABLE_LAYOUT, .bit_order = CODE_LSB_FIRST};
  size_t accepted = 0, refused = 0;
  cursor = (code_cursor_t){0, CODE_LSB_FIRST};
  write_block(0, 20, 1);
  for (size_t bit = 3; bit < 8 * CODE_DEFLATE_HEADER_BOUND; bit += under_valgrind() ? 37 : 1) {
    code_t *literals, *distances;
    uint64_t position = 3, flat_position = 3;
    z_stream stream;
    packed[bit / 8] ^= (uint8_t)(1 << bit % 8);
    code_status_t status = code_deflate_import(packed, ROOM, &position, &literals, &distances);
    CHECK_STATUS(status,
                 run_inflate(ROOM, Z_TREES, &stream) == Z_OK ? CODE_OK : CODE_ERROR_CORRUPT);
    CHECK_STATUS(code_deflate_read_tables(packed, ROOM, &flat_position, &spec, &spec, tables[0],
                                          tables[1], CODE_DEFLATE_TABLE_ROOM),
                 status);
    CHECK_EQ(flat_position, position);
    *(status == CODE_OK ? &accepted : &refused) += 1;
    packed[bit / 8] ^= (uint8_t)(1 << bit % 8);
    code_free(literals);
    code_free(distances);
  }
  CHECK(accepted > 0 && refused > 0);
}

int main(void) {
  zlib_inflates_our_blocks();
  we_decode_the_blocks_of_zlib(Z_DEFAULT_STRATEGY, DYNAMIC);
  we_decode_the_blocks_of_zlib(Z_HUFFMAN_ONLY, DYNAMIC);
  we_decode_the_blocks_of_zlib(Z_FIXED, FIXED);
  we_judge_headers_as_zlib_does();
  return 0;
}
