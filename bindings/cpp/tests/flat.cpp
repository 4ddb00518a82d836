// Tables in the caller's memory, and the inline header as C++.
#include <array>

#include "check.hpp"

static void values_and_extra_bits(BitOrder order, uint8_t expected) {
  const U32 values{0, 1, 3};
  const U8 extra_bits{0, 1, 4};
  const TableSpec spec{order, values, extra_bits};
  std::array<uint64_t, CODE_ENCODING_TABLE_ROOM(3)> encoding;
  U8 lengths(3);
  CHECK(table_from_counts(TableKind::encoding, {9, 2, 1}, 15, lengths, spec, encoding) == 8);
  CHECK(lengths == U8{1, 2, 2});

  uint8_t byte = 0xFF;
  code_writer_t writer = code_writer_at(&byte, 1, 0, static_cast<uint32_t>(order));
  CHECK(code_put_value(&writer, encoding.data(), 2, 11) == CODE_OK);
  CHECK(byte == expected);

  U64 decoding, from_code;
  decoding.resize(
      ERROR_OF(table_from_lengths(TableKind::decoding, lengths, spec, decoding)).needed());
  CHECK(table_from_lengths(TableKind::decoding, lengths, spec, decoding) == decoding.size());
  code_reader_t reader = code_reader_at(&byte, 1, 0, static_cast<uint32_t>(order));
  uint32_t value;
  CHECK(code_get_value(&reader, decoding.data(), &value) == CODE_OK && value == 11);

  from_code.resize(decoding.size());
  table_from_code(TableKind::decoding, Code::from_lengths(lengths, Scheme::tree), spec, from_code);
  CHECK(from_code == decoding);
  THROWS(no_code, table_from_lengths(TableKind::decoding, {1, 1, 1}, spec, decoding));
  THROWS(argument, table_from_lengths(TableKind::decoding, {2, 2, 2, 2}, spec, decoding));
  THROWS(argument, table_from_counts(TableKind::encoding, {9, 2}, 15, lengths, spec, encoding));
}

static void a_deflate_header() {
  U8 lengths(257), header(deflate_header_bound);
  lengths['a'] = lengths[256] = 1;
  uint64_t end = 0, position = 0;
  write_deflate_lengths(lengths, {1, 1}, header, end);

  const TableSpec spec{BitOrder::lsb_first};
  U64 literals(deflate_table_room), distances(deflate_table_room);
  read_deflate_tables(header, position, spec, spec, literals, distances);
  CHECK(position == end);
  const uint8_t codewords = 0b10;
  code_reader_t reader = code_reader_at(&codewords, 1, 0, CODE_LSB_FIRST);
  for (uint32_t expected : U32{'a', 256}) {
    uint32_t value;
    CHECK(code_get_value(&reader, literals.data(), &value) == CODE_OK && value == expected);
  }
  THROWS(argument, read_deflate_tables(header, position, TableSpec{}, spec, literals, distances));
}

int main() {
  values_and_extra_bits(BitOrder::msb_first, 0b11'1000'00);
  values_and_extra_bits(BitOrder::lsb_first, 0b00'1000'11);
  a_deflate_header();
  CHECK(update_crc32(update_crc32(0, "1234"), "56789") == 0xCBF43926);
}
