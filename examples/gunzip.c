// A whole gzip reader (RFC 1951 and 1952): how a C decompressor uses prefixcode.
//
//     cc -O2 gunzip.c $(pkg-config --cflags --libs prefixcode) -o small-gunzip
//     ./small-gunzip < file.gz > file
//
// The library reads each block's header into two tables in our memory. We attach a value and extra
// bits to each symbol, so that one look-up gives a whole match length or distance, and the inline
// header does those look-ups inside our own loop. The container and the matches are ours.
//
// It reads any number of members, checks each one's CRC and length, and uses the same 500 KB of
// memory for any input. Damage ends it with a message and the status 1.
#include <prefixcode_inline.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { STORED = 0, FIXED_CODES = 1, DYNAMIC_CODES = 2 };
enum { HAS_HEADER_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16, RESERVED_FLAGS = 0xE0 };
enum {
  // The literal table gives a byte, END_OF_BLOCK, or END_OF_BLOCK plus the length of a match.
  END_OF_BLOCK = 256,
  LONGEST_MATCH = 258,
  HISTORY_SIZE = 1 << 15,  // how far back a match may reach
  INPUT_SIZE = 1 << 17,
  OUTPUT_SIZE = HISTORY_SIZE + (1 << 18),
  // The most input that one step of decoding, or a block's header, can need. The longest header
  // spends 7 bits on each of 318 lengths, and 74 bits before them.
  INPUT_MARGIN = 512,
  COPY_SIZE = 16  // matches are copied in pieces of this size, and the last may run over
};

// The output starts with the member's history, so a match is valid if it starts within the buffer.
static uint8_t output[OUTPUT_SIZE + LONGEST_MATCH + 2 * COPY_SIZE];
static size_t output_size, output_sent;

// Like gzip, it first hands over what was decoded, so that a cut file still gives its text.
static void fail(const char *cause) {
  if (!ferror(stdout) && fwrite(output + output_sent, 1, output_size - output_sent, stdout) > 0) {
    fflush(stdout);
  }
  fprintf(stderr, "small-gunzip: %s\n", cause);
  exit(EXIT_FAILURE);
}

static void check(code_status_t status) {
  if (status != CODE_OK) fail(code_error_message());
}

// ---- Input ----

static uint8_t input[INPUT_SIZE];
static size_t input_size;
static uint64_t position;  // the bits of `input` that have been read

static const char ends_early[] = "the input ends early";

// Makes sure of INPUT_MARGIN unread bytes, unless the input ends first. Returns how many there are.
static size_t fill_input(void) {
  size_t done = (size_t)(position / 8);
  if (input_size - done >= INPUT_MARGIN || feof(stdin)) return input_size - done;
  input_size -= done;
  position %= 8;
  memmove(input, input + done, input_size);
  input_size += fread(input + input_size, 1, INPUT_SIZE - input_size, stdin);
  if (ferror(stdin)) fail("cannot read the input");
  return input_size;
}

static uint32_t get_bits(uint32_t count) {
  uint64_t number;
  fill_input();
  code_reader_t reader = code_reader_at(input, input_size, position, CODE_LSB_FIRST);
  if (code_get_bits(&reader, count, &number) != CODE_OK) fail(ends_early);
  position += count;
  return (uint32_t)number;
}

static void skip_to_byte(void) { position = (position + 7) / 8 * 8; }

// ---- Output ----

static uint32_t member_crc, member_size;

// Sends on what is new, and keeps only the history.
static void flush_output(void) {
  size_t fresh = output_size - output_sent;
  if (fwrite(output + output_sent, 1, fresh, stdout) != fresh) fail("cannot write the output");
  member_crc = code_crc32(member_crc, output + output_sent, fresh);
  member_size += (uint32_t)fresh;
  if (output_size > HISTORY_SIZE) {
    memmove(output, output + output_size - HISTORY_SIZE, HISTORY_SIZE);
    output_size = HISTORY_SIZE;
  }
  output_sent = output_size;
}

// Appends `length` bytes from `distance` bytes back, and returns the new end. It checks both
// numbers, which also catches CODE_NO_VALUE: bits with no codeword, or a symbol that no block may
// use.
static inline uint8_t *copy_match(uint8_t *out, uint32_t length, uint32_t distance) {
  if (length > LONGEST_MATCH) fail("a block holds an invalid literal or length");
  if (distance > (size_t)(out - output)) fail("a match has an invalid distance");
  const uint8_t *from = out - distance;
  uint8_t *end = out + length;
  if (distance >= COPY_SIZE) {
    do {
      memcpy(out, from, COPY_SIZE);
      out += COPY_SIZE, from += COPY_SIZE;
    } while (out < end);
    return end;
  }
  // The match overlaps itself, and so repeats its first `distance` bytes. Only the first `gap`
  // bytes of a piece are right. But each piece doubles the bytes between `from` and `out` that hold
  // the pattern, so the gap grows until a whole piece is right.
  do {
    uint8_t piece[COPY_SIZE];
    size_t gap = (size_t)(out - from);
    memcpy(piece, from, COPY_SIZE);
    memcpy(out, piece, COPY_SIZE);
    out += gap < COPY_SIZE ? gap : COPY_SIZE;
    from += gap < COPY_SIZE ? 0 : COPY_SIZE;
  } while (out < end);
  return end;
}

// ---- Codes ----

typedef struct {
  uint64_t literals[CODE_DEFLATE_TABLE_ROOM], distances[CODE_DEFLATE_TABLE_ROOM];
} tables_t;

static tables_t fixed_tables, dynamic_tables;
static uint32_t literal_values[288], distance_values[32];
static uint8_t literal_extra_bits[288], distance_extra_bits[32];

static const code_table_spec_t literal_spec = {.layout = CODE_TABLE_LAYOUT,
                                               .bit_order = CODE_LSB_FIRST,
                                               .values = literal_values,
                                               .extra_bits = literal_extra_bits,
                                               .count = 288};
static const code_table_spec_t distance_spec = {.layout = CODE_TABLE_LAYOUT,
                                                .bit_order = CODE_LSB_FIRST,
                                                .values = distance_values,
                                                .extra_bits = distance_extra_bits,
                                                .count = 32};

// RFC 1951, section 3.2.5: each symbol's range starts where that of the symbol before it ends.
static void attach_values(void) {
  for (uint32_t symbol = 0; symbol <= END_OF_BLOCK; symbol++) literal_values[symbol] = symbol;
  for (uint32_t symbol = 257, length = 3; symbol < 285; symbol++) {
    literal_values[symbol] = END_OF_BLOCK + length;
    literal_extra_bits[symbol] = (uint8_t)(symbol < 265 ? 0 : (symbol - 261) / 4);
    length += 1u << literal_extra_bits[symbol];
  }
  literal_values[285] = END_OF_BLOCK + LONGEST_MATCH;
  literal_values[286] = literal_values[287] = CODE_NO_VALUE;

  for (uint32_t symbol = 0, distance = 1; symbol < 30; symbol++) {
    distance_values[symbol] = distance;
    distance_extra_bits[symbol] = (uint8_t)(symbol < 4 ? 0 : symbol / 2 - 1);
    distance += 1u << distance_extra_bits[symbol];
  }
  distance_values[30] = distance_values[31] = CODE_NO_VALUE;
}

// RFC 1951, section 3.2.6.
static void fill_fixed_tables(void) {
  uint8_t lengths[288];
  size_t written;
  memset(lengths, 8, 288);
  memset(lengths + 144, 9, 256 - 144);
  memset(lengths + 256, 7, 280 - 256);
  check(code_table_from_lengths(CODE_DECODING_TABLE, lengths, 288, &literal_spec,
                                fixed_tables.literals, CODE_DEFLATE_TABLE_ROOM, &written));
  memset(lengths, 5, 32);
  check(code_table_from_lengths(CODE_DECODING_TABLE, lengths, 32, &distance_spec,
                                fixed_tables.distances, CODE_DEFLATE_TABLE_ROOM, &written));
}

// ---- Blocks ----

// Decodes with the fast functions while both buffers have their margins. Returns whether the block
// has ended. The input must have INPUT_MARGIN unread bytes, and the output must not be full.
//
// A refill gives 56 bits. A match takes at most 48 of them: 15 + 5 for its length, and 15 + 13 for
// its distance. A literal takes 15, which leaves enough to look up what follows it.
static int decode_fast(const tables_t *tables) {
  code_reader_t reader = code_reader_at(input, input_size, position, CODE_LSB_FIRST);
  uint8_t *out = output + output_size;
  int has_ended = 0;
  code_refill_fast(&reader);
  uint64_t entry = code_look_up_fast(&reader, tables->literals);
  do {
    if (code_entry_value(entry) < END_OF_BLOCK) {
      *out++ = (uint8_t)code_entry_value(entry);
      code_skip_bits_fast(&reader, code_entry_total_bits(entry));
      entry = code_look_up_fast(&reader, tables->literals);
      code_refill_fast(&reader);
      continue;
    }
    uint32_t length = code_take_entry_fast(&reader, entry) - END_OF_BLOCK;
    if (length == 0) {
      has_ended = 1;
      break;
    }
    uint32_t distance = code_get_value_fast(&reader, tables->distances);
    // The next look-up starts before the copy, so that the CPU works on both at once.
    code_refill_fast(&reader);
    entry = code_look_up_fast(&reader, tables->literals);
    out = copy_match(out, length, distance);
  } while (code_reader_margin(&reader) >= CODE_FAST_MARGIN && out < output + OUTPUT_SIZE);
  position = code_reader_position(&reader);
  output_size = (size_t)(out - output);
  return has_ended;
}

// Reads one value with the checked function, which is safe at the very end of the input.
static uint32_t get_value(const uint64_t *table) {
  uint32_t value;
  code_reader_t reader = code_reader_at(input, input_size, position, CODE_LSB_FIRST);
  code_status_t status = code_get_value(&reader, table, &value);
  if (status != CODE_OK) fail(status == CODE_ERROR_TRUNCATED ? ends_early : "an invalid codeword");
  position = code_reader_position(&reader);
  return value;
}

// Decodes one literal or match, and returns whether the block has ended instead.
static int decode_checked(const tables_t *tables) {
  uint32_t value = get_value(tables->literals);
  if (value < END_OF_BLOCK) {
    output[output_size++] = (uint8_t)value;
  } else if (value > END_OF_BLOCK) {
    uint32_t distance = get_value(tables->distances);
    uint8_t *end = copy_match(output + output_size, value - END_OF_BLOCK, distance);
    output_size = (size_t)(end - output);
  }
  return value == END_OF_BLOCK;
}

static void read_coded_block(const tables_t *tables) {
  for (int has_ended = 0; !has_ended;) {
    if (output_size >= OUTPUT_SIZE) flush_output();
    has_ended = fill_input() >= INPUT_MARGIN ? decode_fast(tables) : decode_checked(tables);
  }
}

static void read_stored_block(void) {
  skip_to_byte();
  size_t left = get_bits(16);
  if ((left ^ get_bits(16)) != 0xFFFF) fail("the two lengths of a stored block disagree");
  while (left > 0) {
    if (output_size >= OUTPUT_SIZE) flush_output();
    size_t size = fill_input();
    if (size == 0) fail(ends_early);
    if (size > left) size = left;
    if (size > OUTPUT_SIZE - output_size) size = OUTPUT_SIZE - output_size;
    memcpy(output + output_size, input + position / 8, size);
    output_size += size;
    position += 8 * size;
    left -= size;
  }
}

static void read_block(uint32_t type) {
  if (type == STORED) {
    read_stored_block();
  } else if (type == FIXED_CODES) {
    read_coded_block(&fixed_tables);
  } else if (type == DYNAMIC_CODES) {
    fill_input();
    check(code_deflate_read_tables(input, input_size, &position, &literal_spec, &distance_spec,
                                   dynamic_tables.literals, dynamic_tables.distances,
                                   CODE_DEFLATE_TABLE_ROOM));
    read_coded_block(&dynamic_tables);
  } else {
    fail("a block has the reserved type 3");
  }
}

// ---- Members ----

// Reads a byte of a member's header, and adds it to the header's CRC.
static uint32_t get_header_byte(uint32_t *crc) {
  uint8_t byte = (uint8_t)get_bits(8);
  *crc = code_crc32(*crc, &byte, 1);
  return byte;
}

static void skip_header_string(uint32_t *crc) {
  while (get_header_byte(crc) != 0) continue;
}

static void read_member_header(const char *if_not_gzip) {
  uint32_t crc = 0;
  if (get_header_byte(&crc) != 0x1F || get_header_byte(&crc) != 0x8B) fail(if_not_gzip);
  if (get_header_byte(&crc) != 8) fail("the compression method is not DEFLATE");
  uint32_t flags = get_header_byte(&crc);
  if (flags & RESERVED_FLAGS) fail("the header has a reserved flag");
  for (int i = 0; i < 6; i++) get_header_byte(&crc);  // the time, the level and the system
  if (flags & HAS_EXTRA) {
    uint32_t size = get_header_byte(&crc);
    for (size += get_header_byte(&crc) << 8; size > 0; size--) get_header_byte(&crc);
  }
  if (flags & HAS_NAME) skip_header_string(&crc);
  if (flags & HAS_COMMENT) skip_header_string(&crc);
  if ((flags & HAS_HEADER_CRC) && get_bits(16) != (crc & 0xFFFF)) fail("the header's CRC is wrong");
}

static void read_member(const char *if_not_gzip) {
  read_member_header(if_not_gzip);
  output_size = output_sent = 0;
  member_crc = member_size = 0;
  for (uint32_t is_last = 0; !is_last;) {
    is_last = get_bits(1);
    read_block(get_bits(2));
  }
  flush_output();
  skip_to_byte();
  if (get_bits(32) != member_crc) fail("the data's CRC is wrong");
  if (get_bits(32) != member_size) fail("the data's length is wrong");
}

int main(void) {
  static const char trailing_bytes[] = "the bytes after the last member are not gzip data";
#ifdef _WIN32
  _setmode(_fileno(stdin), _O_BINARY);
  _setmode(_fileno(stdout), _O_BINARY);
#endif
  attach_values();
  fill_fixed_tables();
  read_member("the input is not gzip data");
  while (fill_input() > 0 && input[position / 8] != 0) read_member(trailing_bytes);
  // Like gzip, allow the zeros with which a tape or a block device pads a file.
  while (fill_input() > 0) {
    if (get_bits(8) != 0) fail(trailing_bytes);
  }
  if (fflush(stdout) != 0) fail("cannot write the output");
  return EXIT_SUCCESS;
}
