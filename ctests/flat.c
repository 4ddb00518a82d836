// The calls that fill tables in the caller's memory: their layout, their room and their refusals.
#include <prefixcode_inline.h>

#include "support/check.h"
#include "support/fence.h"

enum { ROOM = CODE_DEFLATE_TABLE_ROOM };

static const code_table_spec_t msb = {.layout = CODE_TABLE_LAYOUT, .bit_order = CODE_MSB_FIRST};
static const code_table_spec_t lsb = {.layout = CODE_TABLE_LAYOUT, .bit_order = CODE_LSB_FIRST};
static const uint8_t three[] = {1, 2, 2};
static uint64_t table[ROOM], other[ROOM];
static size_t written;

static code_status_t fill(uint32_t kind, const uint8_t *lengths, size_t count,
                          const code_table_spec_t *spec) {
  return code_table_from_lengths(kind, lengths, count, spec, table, ROOM, &written);
}

// Programs have these words compiled in, so they may never change.
static void the_layout_is_fixed(void) {
  static const uint8_t lengths[] = {1, 0, 2}, extra_bits[] = {3, 0, 5};
  static const uint32_t values[] = {0xA, 0xB, 0xC};
  const uint64_t first = 0xA00030104, third = 0xC00050207, none = 0xFFFFFFFF02000000;
  const uint64_t gap = 0xFFFFFFFF02000100;
  const uint64_t expected[2][2][8] = {
      {{0x00101, 3, 0, first, 0, none, 2, third}, {0x00201, 62, first, first, third, gap}},
      {{0x10101, 3, 0, first, 0, none, 1, third}, {0x10201, 3, first, third, first, gap}}};
  for (uint32_t order = 0; order < 2; order++) {
    code_table_spec_t spec = {CODE_TABLE_LAYOUT, order, 0, values, extra_bits, 3};
    for (uint32_t kind = CODE_ENCODING_TABLE; kind <= CODE_DECODING_TABLE; kind++) {
      CHECK_OK(fill(kind, lengths, 3, &spec));
      CHECK_EQ(written, kind == CODE_ENCODING_TABLE ? CODE_ENCODING_TABLE_ROOM(3) : 6);
      CHECK(memcmp(table, expected[order][kind - 1], 8 * written) == 0);
    }
  }
  // One codeword of 12 bits: the root has 10, and its first entry links to 2 more at word 1,026.
  CHECK_OK(fill(CODE_DECODING_TABLE, (const uint8_t[]){12}, 1, &msb));
  CHECK_EQ(table[2], 0x40201020A00);
  CHECK_EQ(table[1026], 0x0C0C);
  CHECK_EQ(CODE_DEFLATE_TABLE_ROOM, CODE_DECODING_TABLE_ROOM(288, 15));
}

static void the_room_asked_for_is_exact(void) {
  uint64_t counts[300];
  uint8_t lengths[300];
  code_t *code;
  for (size_t i = 0; i < COUNT(counts); i++) counts[i] = random_below(4) << random_below(20);
  for (uint32_t kind = CODE_ENCODING_TABLE; kind <= CODE_DECODING_TABLE; kind++) {
    size_t needed;
    CHECK_STATUS(code_table_from_counts(kind, counts, 300, 15, lengths, &lsb, NULL, 0, &needed),
                 CODE_ERROR_CAPACITY);
    CHECK_OK(code_from_lengths(lengths, 300, CODE_SCHEME_CANONICAL_COMPACT, NULL, &code));
    CHECK_EQ(code_longest(code), 15);
    for (size_t room = needed - 1; room <= needed; room++) {
      code_status_t expected = room < needed ? CODE_ERROR_CAPACITY : CODE_OK;
      fence_t fence = fence_new(8 * room, FENCE_AFTER);
      CHECK_STATUS(code_table_from_lengths(kind, lengths, 300, &lsb, fence.data, room, &written),
                   expected);
      CHECK_EQ(written, needed);
      CHECK_STATUS(code_table_from_code(kind, code, &lsb, table, room, &written), expected);
      CHECK_EQ(written, needed);
      CHECK(room < needed || memcmp(table, fence.data, 8 * room) == 0);
      fence_free(fence);
    }
    code_free(code);
  }
}

static void bad_specs_and_lengths_are_refused(void) {
  code_table_spec_t spec = msb;
  uint8_t lengths[3];
  const uint64_t counts[] = {1, 1, 1};
  for (uint32_t kind = CODE_ENCODING_TABLE; kind <= CODE_DECODING_TABLE; kind++) {
    CHECK_STATUS(fill(kind, (const uint8_t[]){1, 1, 1}, 3, &msb), CODE_ERROR_NO_CODE);
    CHECK_STATUS(fill(kind, (const uint8_t[]){1, 65}, 2, &msb), CODE_ERROR_NO_CODE);
    CHECK_OK(fill(kind, NULL, 0, &msb));
    for (uint32_t limit = 0; limit <= 65; limit++) {
      CHECK_STATUS(
          code_table_from_counts(kind, counts, 3, limit, lengths, &msb, table, ROOM, &written),
          limit % 65 == 0 ? CODE_ERROR_ARGUMENT
          : limit == 1    ? CODE_ERROR_NO_CODE
                          : CODE_OK);
    }
  }
  CHECK_STATUS(fill(0, three, 3, &msb), CODE_ERROR_ARGUMENT);
  spec.layout = CODE_TABLE_LAYOUT + 1;
  CHECK_STATUS(fill(CODE_DECODING_TABLE, three, 3, &spec), CODE_ERROR_UNSUPPORTED);
  CHECK(strstr(code_error_message(), "layout 2") != NULL);
  const code_table_spec_t wrong[] = {
      {CODE_TABLE_LAYOUT, 2, 0, NULL, NULL, 0},
      {CODE_TABLE_LAYOUT, CODE_LSB_FIRST, 2, NULL, NULL, 0},
      {CODE_TABLE_LAYOUT, CODE_LSB_FIRST, 0, (const uint32_t[]){1, 2}, NULL, 2},
      {CODE_TABLE_LAYOUT, CODE_LSB_FIRST, 0, NULL, (const uint8_t[]){0, 33, 0}, 3}};
  for (size_t i = 0; i < COUNT(wrong); i++) {
    CHECK_STATUS(fill(CODE_DECODING_TABLE, three, 3, &wrong[i]), CODE_ERROR_ARGUMENT);
    CHECK_EQ(written, 0);
  }
}

// The status of a call with this many ARG pointers. Each has its turn to be NULL, and then none is.
#define EXPECTED(pointers) (turn < (pointers) ? CODE_ERROR_ARGUMENT : CODE_OK)

static void each_null_is_refused(void) {
  const uint64_t counts[] = {2, 1, 1};
  const uint32_t kind = CODE_DECODING_TABLE;
  uint8_t lengths[3], literals[257] = {[0] = 1, [256] = 1}, header[CODE_DEFLATE_HEADER_BOUND] = {0};
  code_t *code;
  CHECK_OK(code_from_lengths(three, 3, CODE_SCHEME_TREE, NULL, &code));
  for (int turn = 0; turn <= 6; turn++) {
    uint64_t position = 0;
    CHECK_STATUS(code_table_from_lengths(kind, ARG(0, three), 3, ARG(1, &msb),
                                         ARG(2, table), ROOM, ARG(3, &written)),
                 EXPECTED(4));
    CHECK_STATUS(code_table_from_counts(kind, ARG(0, counts), 3, 15, ARG(1, lengths),
                                        ARG(2, &msb), ARG(3, table), ROOM,
                                        ARG(4, &written)),
                 EXPECTED(5));
    CHECK_STATUS(code_table_from_code(kind, ARG(0, code), ARG(1, &msb), ARG(2, table),
                                      ROOM, ARG(3, &written)),
                 EXPECTED(4));
    CHECK_STATUS(code_deflate_write_lengths(ARG(0, literals), 257, ARG(1, three), 3,
                                            ARG(2, header), sizeof header, ARG(3, &position)),
                 EXPECTED(4));
    position = 0;
    CHECK_STATUS(code_deflate_read_tables(ARG(0, header), sizeof header, ARG(1, &position),
                                          ARG(2, &lsb), ARG(3, &lsb), ARG(4, table),
                                          ARG(5, other), ROOM),
                 EXPECTED(6));
    CHECK_EQ(position > 0, turn == 6);
  }
  code_free(code);
}

static void the_crc_is_that_of_gzip(void) {
  const uint8_t *digits = (const uint8_t *)"123456789";
  CHECK_EQ(code_crc32(0, digits, 9), 0xCBF43926);
  CHECK_EQ(code_crc32(code_crc32(0, digits, 4), digits + 4, 5), 0xCBF43926);
  CHECK_EQ(code_crc32(7, NULL, 0), 7);
  CHECK_EQ(code_crc32(7, NULL, 1), 0);
}

int main(void) {
  the_layout_is_fixed();
  the_room_asked_for_is_exact();
  bad_specs_and_lengths_are_refused();
  each_null_is_refused();
  the_crc_is_that_of_gzip();
  return 0;
}
