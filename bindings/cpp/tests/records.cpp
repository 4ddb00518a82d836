// Short records through the C++ header.
#include "check.hpp"

static bool names(const Error &error, const char *record) {
  return std::string(error.what()).find(record) != std::string::npos;
}

int main() {
  // Under the code 0, 10, 11 these records are 010, nothing, 11 and 1000.
  const Code code = Code::from_lengths({1, 2, 2}, Scheme::canonical_compact);
  const U32 symbols{0, 1, 2, 1, 0, 0};
  const std::vector<size_t> offsets{0, 2, 2, 3, 6};

  const EncodedRecords encoded = encode_records(code, symbols, offsets);
  CHECK(encoded.bytes == U8{0x5c, 0x00} && encoded.positions == U64{0, 3, 3, 5, 9});
  CHECK(decode_records(code, encoded.bytes, {5, 0, 3}, {0, 3, 5, 6}) == U32{1, 0, 0, 0, 1, 2});
  CHECK(encode_records(code, std::vector<int>{0, 1}, std::vector<int>{0, 2}).bytes == U8{0x40});
  CHECK(encode_records(code, {}, {}).bytes.empty() && decode_records(code, {}, {}, {}).empty());

  U8 bytes{0xff, 0xff};
  U64 positions{4, 0, 0, 0, 0};
  CHECK(encode_records(code, symbols, offsets, bytes, positions) == 2);
  CHECK(bytes == U8{0xf5, 0xc0} && positions == U64{4, 7, 7, 9, 13});
  CHECK(ERROR_OF(encode_records(code, symbols, offsets, {bytes.data(), 1}, positions)).needed() ==
        2);

  U64 wanted{5, 0};
  U32 found(5);
  decode_records(code, encoded.bytes, wanted, {0, 3, 5}, found);
  CHECK(found == U32{1, 0, 0, 0, 1} && wanted == U64{9, 3});

  THROWS(argument, encode_records(code, symbols, offsets, bytes, wanted));
  THROWS(argument, decode_records(code, encoded.bytes, wanted, {0, 3}, found));
  THROWS(argument, decode_records(code, encoded.bytes, wanted, {0, 3, 6}, found));
  THROWS(symbol, encode_records(code, {0, 3}, {0, 1, 2}));
  THROWS(truncated, decode_records(code, encoded.bytes, {0, 15}, {0, 1, 3}));
  CHECK(names(ERROR_OF(encode_records(code, symbols, {0, 2, 7, 8})), "record 1 "));
  CHECK(names(ERROR_OF(encode_records(code, symbols, {0, 2, 3, 1})), "record 2 "));
  CHECK(names(ERROR_OF(decode_records(code, encoded.bytes, {0, 17}, {0, 1, 2})), "record 1 "));
}
